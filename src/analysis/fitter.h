/* What is behind mortlaw_fitter. */
#ifndef MORTLAW_ANALYSIS_FITTER_H
#define MORTLAW_ANALYSIS_FITTER_H

#include "inference/record.h"

struct mortlaw_fitter {
    const mortlaw_options *options;
    sample sample;
    optimiser optimiser;
    notes notes;
    mortlaw_result result;
    const mortlaw_fit **fits;
    size_t record_count;
    record records[];
};

/* Fills a record from the "params" option instead of a fit. */
mortlaw_status record_given(record *r, const mortlaw_options *options, mortlaw_error *error);

#endif
