/* The C solvers alone, each from every start that the search makes on the Danish series.
 *
 * usage: bench_solvers LOSS     Prints CSV, with a row for each start and solver. */
#include "base/clock.h"
#include "fit/levmar.h"
#include "floor.h"
#include "peers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REPEATS = 5, MOST_RESTARTS = 4 };

typedef struct contender {
    const char *name;
    peer minimise; /* NULL for mortlaw */
    bool keeps_bounds;
} contender;

static const contender contenders[] = {
    {"mortlaw", NULL, true},
    {"gsl", minimise_by_gsl, true},
    {"gsl", minimise_by_gsl, false},
    {"gsl-cholesky", minimise_by_gsl_cholesky, true},
#ifdef HAS_CMINPACK
    {"cminpack", minimise_by_cminpack, true},
    {"cminpack", minimise_by_cminpack, false},
#endif
};

typedef struct replay {
    double seconds;
    size_t evaluations;
    double w[MAX_PARAMETERS];
} replay;

static void run_mortlaw(const start *from, double *w) {
    attempt a;
    a.curve = from->curve;
    attempt_evaluate(from->problem, &a);
    levmar_improve(NULL, from->problem, &a, START_EFFORT);
    memcpy(w, a.curve.w, sizeof a.curve.w);
}

/* A coordinate that has crossed its bound cannot come back by itself. Puts it on the bound, and
 * returns whether it should come back. */
static bool project(const residuals *r, double *w) {
    const problem *p = r->problem;
    bool is_unfinished = false;
    for (size_t j = 0; j < p->count; j++) {
        double inside = clamp(w[j], p->limits.lower[j], p->limits.upper[j]);
        is_unfinished = is_unfinished || (inside != w[j] && residuals_pull_inward(r, j));
        w[j] = inside;
    }
    return is_unfinished;
}

static void run_peer(const contender *c, const start *from, double *w) {
    residuals r;
    residuals_begin(&r, from, c->keeps_bounds);
    memcpy(w, from->curve.w, sizeof from->curve.w);
    c->minimise(&r, w);
    for (int restarts = 0; c->keeps_bounds && project(&r, w) && restarts < MOST_RESTARTS;
         restarts++) {
        c->minimise(&r, w);
    }
}

/* The starts are timed together, since one alone is too brief, and share the time evenly. */
static void replay_all(const recording *seen, const contender *c, replay *replays) {
    double fastest = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double began = seconds_now();
        for (size_t i = 0; i < seen->count; i++) {
            const start *from = &seen->starts[i];
            from->problem->evaluations = 0;
            if (c->minimise == NULL) {
                run_mortlaw(from, replays[i].w);
            } else {
                run_peer(c, from, replays[i].w);
            }
            replays[i].evaluations = from->problem->evaluations;
        }
        fastest = fmin(fastest, seconds_now() - began);
    }
    for (size_t i = 0; i < seen->count; i++) {
        replays[i].seconds = fastest / (double)seen->count;
    }
}

static void print_replays(const char *keys, const recording *seen, const contender *c,
                          const replay *replays) {
    for (size_t i = 0; i < seen->count; i++) {
        const start *from = &seen->starts[i];
        residuals r;
        residuals_begin(&r, from, false);
        printf("%s,%s,%s,%s,%.17g,%g,%zu,%g\n", c->name, c->keeps_bounds ? "kept" : "ignored", keys,
               from->curve.form->name, objective_within_bounds(&r, replays[i].w),
               replays[i].seconds, replays[i].evaluations,
               c->minimise == NULL ? floor_of_pass(from) * (double)replays[i].evaluations : 0);
    }
}

int main(int count, char **arguments) {
    static replay replays[MOST_STARTS];
    if (count != 2) {
        fputs("usage: bench_solvers LOSS\n", stderr);
        return EXIT_FAILURE;
    }
    recording *seen = recording_new(arguments[1]);
    puts("tool,bounds,series,law,objective,seconds,evaluations,floor");
    const char *keys = NULL;
    for (size_t series = 0; (keys = recording_take(seen, series)) != NULL; series++) {
        for (size_t k = 0; k < COUNT_OF(contenders); k++) {
            replay_all(seen, &contenders[k], replays);
            print_replays(keys, seen, &contenders[k], replays);
        }
    }
    recording_free(seen);
    return EXIT_SUCCESS;
}
