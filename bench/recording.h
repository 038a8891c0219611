/* Every start that the search makes on a Danish series, for any solver to replay. */
#ifndef MORTLAW_BENCH_RECORDING_H
#define MORTLAW_BENCH_RECORDING_H

#include "analysis/fitter.h"

enum { MOST_STARTS = 4096 };

/* The search's own effort for a start. */
#define START_EFFORT ((effort){1e-8, 150})

typedef struct start {
    problem *problem; /* shared by the starts of one law */
    curve curve;
} start;

typedef struct recording {
    mortlaw_options *options;
    const mortlaw_data *data;
    mortlaw_fitter *fitter;
    char keys[64];
    size_t count;
    start starts[MOST_STARTS];
} recording;

/* Exits with a message on failure. */
MORTLAW_API recording *recording_new(const char *loss);
MORTLAW_API void recording_free(recording *r);

/* Replaces the starts with those of a series, and returns its keys, such as "2012 female".
 * NULL past the last series. */
MORTLAW_API const char *recording_take(recording *r, size_t series);

#endif
