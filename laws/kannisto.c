/* The logistic with its plateau at 1 and no background. */
#include "law/search.h"

/* Lines through the logit, which is ln(mu) where mu is small. */
static void start(search *s) {
    double gompertz[2];
    if (search_parameters_of(s, "gompertz", gompertz)) {
        search_from_parameters(s, gompertz);
    }
}

static void widen(search *s) {
    double rate = fmin(search_constant_rate(s), 0.9);
    search_from_parameters(s, (double[]){rate / (1 - rate), 0});
}

const law THIS_LAW = {
    .name = "kannisto",
    .summary = "An S-curve that levels off at 1; the usual way to close a life table.",
    .formula = "z/(1+z), z = a*exp(b*x)",
    .order = 140,
    .parameters = {{"a", "odds at age 0", LAW_MULTIPLIER, .example = 4e-6},
                   {"b", "rate of ageing", LAW_ANY, .example = 0.12}},
    .highest_rate = 1,
    .start = start,
    .widen = widen,
};
