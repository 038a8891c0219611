/* What is behind mortlaw_fitter. */
#ifndef MORTLAW_ANALYSIS_FITTER_H
#define MORTLAW_ANALYSIS_FITTER_H

#include "inference/bootstrap.h"

struct mortlaw_fitter {
    const mortlaw_options *options;
    sample sample;
    double saturated_loglik;
    optimiser optimiser;
    bootstrap *bootstrap; /* NULL unless it is asked for */
    notes notes;
    mortlaw_result result;
    mortlaw_deceleration deceleration;
    mortlaw_landmark averaged_odv;
    const mortlaw_fit **fits;
    control *controls;
    registered_law *constrained; /* room for a copy of each chosen law */
    record *core; /* the core laws, for the deceleration: the first records, or some after them */
    size_t core_count;
    size_t record_count;
    record records[];
};

/* Fills a record from the "params" option instead of a fit. */
mortlaw_status record_given(record *r, const mortlaw_options *options, mortlaw_error *error);

/* These two read the records, once those are ranked. */
void fitter_assess_deceleration(mortlaw_fitter *f);
void fitter_warn(mortlaw_fitter *f);

#endif
