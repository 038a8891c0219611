/* A constant hazard. */
#include "law/search.h"

static void start(search *s) {
    search_from_parameters(s, (double[]){search_constant_rate(s)});
}

static double cumulative(const curve *c, double x) {
    return c->terms[0] * x;
}

const law THIS_LAW = {
    .name = "exponential",
    .aliases = "constant",
    .summary = "Mortality does not change with age.",
    .formula = "lambda",
    .order = 100,
    .parameters = {{"lambda", "the hazard", LAW_MULTIPLIER, .example = 0.05}},
    .never_decelerates = true,
    .start = start,
    .cumulative = cumulative,
};
