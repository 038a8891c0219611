#include "recording.h"

#include "fit/levmar.h"

#include <stdio.h>
#include <stdlib.h>

static void give_up(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void record_and_improve(void *workspace, problem *p, attempt *a, effort limit) {
    recording *r = workspace;
    if (limit.tolerance == START_EFFORT.tolerance) {
        if (r->count == MOST_STARTS) {
            give_up("too many starts to record");
        }
        r->starts[r->count++] = (start){p, a->curve};
    }
    levmar_improve(NULL, p, a, limit);
}

recording *recording_new(const char *loss) {
    recording *r = calloc(1, sizeof *r);
    mortlaw_error error = {"out of memory"};
    if (r == NULL || mortlaw_options_new(&r->options, &error) != MORTLAW_OK ||
        mortlaw_options_set(r->options, "loss", loss, &error) != MORTLAW_OK ||
        mortlaw_data_read("denmark-1974-2012", r->options, &r->data, &error) != MORTLAW_OK ||
        mortlaw_fitter_new(r->options, &r->fitter, &error) != MORTLAW_OK) {
        give_up(error.message);
    }
    r->fitter->optimiser.solver = (solver){record_and_improve, r};
    return r;
}

void recording_free(recording *r) {
    mortlaw_fitter_free(r->fitter);
    mortlaw_data_free(r->data);
    mortlaw_options_free(r->options);
    free(r);
}

const char *recording_take(recording *r, size_t series) {
    if (series >= r->data->series_count) {
        return NULL;
    }
    const mortlaw_series *chosen = r->data->series[series];
    const mortlaw_result *result = NULL;
    mortlaw_error error;
    r->count = 0;
    if (mortlaw_fitter_run(r->fitter, chosen, &result, &error) != MORTLAW_OK) {
        give_up(error.message);
    }
    if (r->count == 0) {
        give_up("no start was recorded: START_EFFORT must be that of the search");
    }
    snprintf(r->keys, sizeof r->keys, "%s %s", chosen->keys[0], chosen->keys[1]);
    return r->keys;
}
