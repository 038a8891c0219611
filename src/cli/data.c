#include "cli/sink.h"
#include "output/catalogue.h"

static void write_list(writer *w, const void *unused) {
    (void)unused;
    write_datasets(w);
}

static void show_list(terminal t, const void *unused) {
    (void)unused;
    show_datasets(t);
}

static exit_code run(const request *asked) {
    if (asked->operand == NULL) {
        return sink_listing(asked, (listing){"datasets", write_list, show_list, NULL});
    }
    return run_series(asked, &data_view, NULL, (page){0});
}

const command data_command = {
    .name = "data",
    .operand = "[DATA]",
    .summary = "Show how a file was understood, or list the bundled tables.",
    .description = "Shows the series in DATA as every other command sees them: keys, age, width, "
                   "mu, deaths and exposure. Without DATA, it lists the bundled tables and their "
                   "credits.",
    .examples = "  mortlaw data\n"
                "  mortlaw data costa-rica-2010-female --from qx\n"
                "  mortlaw data denmark-1974-2012 --years 2012 --ages 90- --format csv\n",
    .flag_groups = FLAGS_READING | FLAGS_LIFESPANS | FLAGS_DETAIL | FLAGS_OUTPUT,
    .run = run,
};
