#include "cli/gallery.h"

static const plot_plan plan = {.panels = curve_panels,
                               .most_series = 4,
                               .keep = keep_fit,
                               .overview = deceleration_overview,
                               .prefers_years = true};

static exit_code run(const request *asked) {
    mortlaw_error error;
    exit_code code =
        exit_code_of(mortlaw_options_set(asked->options, "deceleration", "yes", &error), &error);
    return code != EXIT_DONE ? code : run_series(asked, &plateau_view, &plan, (page){0});
}

const command plateau_command = {
    .name = "plateau",
    .operand = "[DATA]",
    .summary = "Find the ages at which mortality decelerates and levels off.",
    .description = "Tests whether mortality decelerates, and reports the landmark ages of each "
                   "law, their average and its trend over the years. "
                   "Without DATA, it takes a curve from --laws and --params.",
    .examples = "  mortlaw plateau denmark-1974-2012 --years 1991-2012\n"
                "  mortlaw plateau denmark-1974-2012 --where sex=female --format csv\n"
                "  mortlaw plateau --laws logistic --params gamma=0.028,A=1.8e-7,kappa=0.68,"
                "alpha=0.17\n",
    .flag_groups = FLAGS_READING | FLAGS_LIFESPANS | FLAGS_FITTING | FLAGS_RUNNING |
                   FLAGS_INTERVALS | FLAGS_LANDMARKS | FLAGS_TESTS | FLAGS_PARAMS | FLAGS_DETAIL |
                   FLAGS_SHARD | FLAGS_PLOT | FLAGS_OUTPUT,
    .run = run,
};
