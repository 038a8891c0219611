/* Do groups differ? A logit regression of death on age and on the keys of the series. */
#ifndef MORTLAW_COMPARE_H
#define MORTLAW_COMPARE_H

#include "mortlaw/data.h"

typedef struct mortlaw_odds_ratio {
    const char *level; /* for an interaction, two levels with a colon between them */
    const char *reference;
    double estimate;
    double lower;
    double upper;
    double log_se; /* of the estimate's logarithm */
    double z;
    double p;
} mortlaw_odds_ratio;

/* A factor, or the interaction of two. It is tested in the model without its own interactions. */
typedef struct mortlaw_term {
    const char *name;
    size_t ratio_count; /* also the tests' degrees of freedom */
    const mortlaw_odds_ratio *const *ratios;
    double likelihood_ratio;
    double likelihood_ratio_p;
    double wald;
    double wald_p;
} mortlaw_term;

typedef struct mortlaw_comparison {
    size_t row_count;
    size_t parameter_count;
    double level;
    double deviance;
    double dispersion;
    double loglik;
    double aic;
    double bic;
    size_t term_count;
    const mortlaw_term *const *terms;
    size_t note_count;
    const char *const *notes;
    size_t warning_count;
    const char *const *warnings; /* those of the notes that cast doubt on the result */
} mortlaw_comparison;

MORTLAW_API mortlaw_status mortlaw_comparison_new(const mortlaw_data *data,
                                                  const mortlaw_options *options,
                                                  const mortlaw_comparison **comparison,
                                                  mortlaw_error *error);
MORTLAW_API void mortlaw_comparison_free(const mortlaw_comparison *comparison);

#endif
