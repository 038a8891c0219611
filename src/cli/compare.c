#include "cli/sink.h"
#include "output/comparison_fields.h"

static void write_rows(writer *w, const void *comparison) {
    write_comparison(w, comparison);
}

static void show(terminal t, const void *comparison) {
    show_comparison(t, comparison);
}

static exit_code run(const request *asked) {
    const mortlaw_data *data = NULL;
    const mortlaw_comparison *comparison = NULL;
    mortlaw_error error;
    exit_code code = asked->operand == NULL
                         ? USAGE_ERROR("no data: give a file of deaths and exposures")
                         : read_data(asked->operand, asked, &data);
    code = code != EXIT_DONE
               ? code
               : exit_code_of(mortlaw_comparison_new(data, asked->options, &comparison, &error),
                              &error);
    for (size_t i = 0; comparison != NULL && i < comparison->note_count; i++) {
        const char *note = comparison->notes[i];
        bool is_warning = is_among_warnings(note, comparison->warnings, comparison->warning_count);
        say(is_warning ? "warning" : "note", "%s", note);
    }
    code = code != EXIT_DONE
               ? code
               : sink_listing(asked, (listing){"odds_ratios", write_rows, show, comparison});
    mortlaw_comparison_free(comparison);
    mortlaw_data_free(data);
    return code;
}

const command compare_command = {
    .name = "compare",
    .operand = "DATA",
    .summary = "Test whether sex, area or period matter, with odds ratios.",
    .description = "A logit regression of death on a polynomial in age and on the keys of --by, or "
                   "on every key that "
                   "differs. It needs deaths and exposures.",
    .examples =
        "  mortlaw compare denmark-1974-2012 --years 1992,2012 --ages 17-98 --by sex,year\n"
        "  mortlaw compare denmark-1974-2012 --years 1992,2012 --breaks 1,17 --interactions\n",
    .flag_groups = FLAGS_READING | FLAGS_COMPARING | FLAGS_OUTPUT,
    .run = run,
};
