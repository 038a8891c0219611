/* Spreads series over threads. Each is fitted alone, so the thread count changes no result. */
#include "mortlaw/fit.h"
#include "options/options.h"

/* The failure of the earliest series, so that it too is the same on any number of threads. */
typedef struct failure {
    size_t index;
    mortlaw_status status;
    mortlaw_error error;
} failure;

static void keep_earliest(failure *earliest, const failure *latest) {
#pragma omp critical(mortlaw_failure)
    if (earliest->status == MORTLAW_OK || latest->index < earliest->index) {
        *earliest = *latest;
    }
}

mortlaw_status mortlaw_fit_each(const mortlaw_series *const *series, size_t count,
                                const mortlaw_options *options, mortlaw_visitor visit,
                                void *context, mortlaw_error *error) {
    if ((series == NULL && count > 0) || visit == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_fit_each needs series and a visitor");
    }
    options = options_or_defaults(options);
    failure earliest = {.status = MORTLAW_OK};
#pragma omp parallel num_threads(options_thread_count(options, count))
    {
        mortlaw_fitter *fitter = NULL;
        failure own = {.index = 0};
        own.status = mortlaw_fitter_new(options, &fitter, &own.error);
#pragma omp for schedule(dynamic) nowait
        for (size_t i = 0; i < count; i++) {
            const mortlaw_result *result = NULL;
            if (own.status == MORTLAW_OK) {
                own.index = i;
                own.status = mortlaw_fitter_run(fitter, series[i], &result, &own.error);
            }
            if (result != NULL) {
                visit(context, i, result);
            }
        }
        if (own.status != MORTLAW_OK) {
            keep_earliest(&earliest, &own);
        }
        mortlaw_fitter_free(fitter);
    }
    if (earliest.status != MORTLAW_OK && error != NULL) {
        *error = earliest.error;
    }
    return earliest.status;
}
