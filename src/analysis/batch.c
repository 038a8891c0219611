/* Spreads series over threads, in groups. Neither the threads nor the groups change a result. */
#include "analysis/fitter.h"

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

typedef struct batch {
    const mortlaw_series *const *series;
    size_t count;
    mortlaw_visitor visit;
    void *context;
    size_t threads;
    size_t largest_group;
    size_t next; /* the first series that no thread has claimed */
} batch;

static void stop(batch *b) {
#pragma omp critical(mortlaw_claim)
    b->next = b->count;
}

/* The groups shrink towards the end, so that the threads finish together. */
static size_t claim(batch *b, size_t *end) {
    size_t first = 0;
#pragma omp critical(mortlaw_claim)
    {
        first = b->next;
        size_t left = b->count - first;
        size_t share = (left + b->threads - 1) / b->threads;
        *end = b->next += share < b->largest_group ? share : b->largest_group;
    }
    return first;
}

/* Visits the series from own->index to `end`. False if the run is to stop. */
static bool visit_claim(const batch *b, mortlaw_fitter *f, size_t end, failure *own) {
    while (own->index < end) {
        size_t taken = 0;
        own->status =
            fitter_take_group(f, b->series + own->index, end - own->index, &taken, &own->error);
        if (own->status != MORTLAW_OK) {
            return false;
        }
        for (size_t member = 0; member < taken; member++, own->index++) {
            own->status = fitter_describe(f, member, &own->error);
            if (own->status != MORTLAW_OK || !b->visit(b->context, own->index, &f->result)) {
                return false;
            }
        }
    }
    return true;
}

static void work(batch *b, mortlaw_fitter *f, failure *own) {
    bool goes_on = own->status == MORTLAW_OK;
    while (goes_on) {
        size_t end = 0;
        own->index = claim(b, &end);
        goes_on = own->index < end && visit_claim(b, f, end, own);
    }
    stop(b);
}

mortlaw_status mortlaw_fit_each(const mortlaw_series *const *series, size_t count,
                                const mortlaw_options *options, mortlaw_visitor visit,
                                void *context, mortlaw_error *error) {
    if ((series == NULL && count > 0) || visit == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_fit_each needs series and a visitor");
    }
    options = options_or_defaults(options);
    failure earliest = {.status = MORTLAW_OK};
    int threads = options_thread_count(options, count);
    /* Profiles and bootstraps take far longer than the fits, and a bootstrap has its own groups. */
    bool has_slow_intervals = options->ci == CI_PROFILE || options->ci == CI_BOOTSTRAP;
    size_t largest_group = count < LARGEST_GROUP ? count : LARGEST_GROUP;
    batch b = {.series = series,
               .count = count,
               .visit = visit,
               .context = context,
               .threads = (size_t)threads,
               .largest_group = has_slow_intervals || count == 0 ? 1 : largest_group};
#pragma omp parallel num_threads(threads)
    {
        mortlaw_fitter *fitter = NULL;
        failure own = {.index = 0};
        own.status = fitter_new(options, b.largest_group, &fitter, &own.error);
        work(&b, fitter, &own);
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
