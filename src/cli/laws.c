#include "cli/sink.h"
#include "output/catalogue.h"

static void write_list(writer *w, const void *only) {
    write_laws(w, only);
}

static void show_list(terminal t, const void *only) {
    show_laws(t, only);
}

static exit_code run(const request *asked) {
    const mortlaw_law *only = NULL;
    mortlaw_error error;
    mortlaw_status status =
        asked->operand == NULL ? MORTLAW_OK : mortlaw_law_find(asked->operand, &only, &error);
    if (status != MORTLAW_OK) {
        return exit_code_of(status, &error);
    }
    return sink_listing(asked, (listing){"laws", write_list, show_list, only});
}

const command laws_command = {
    .name = "laws",
    .operand = "[NAME]",
    .summary = "List the laws, or describe one.",
    .description = "With a NAME, it shows the formula, the parameters and their bounds, the ages "
                   "that the law covers, and other ways in which it is written.",
    .examples = "  mortlaw laws\n"
                "  mortlaw laws mu-gamma\n",
    .flag_groups = FLAGS_OUTPUT,
    .run = run,
};
