/* The solvers alone. It records every start that the search makes on the Danish series, and
 * replays those same starts through each solver.
 *
 * usage: bench_solvers LOSS     Prints a line for each solver: name, microseconds for each start,
 *                               and the share of fits that reach the best objective of any solver.
 */
#include "analysis/fitter.h"
#include "fit/levmar.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_STARTS = 4096, REPEATS = 5 };

/* The search's own effort for a start, and the margin within which two objectives are one. */
static const effort EFFORT = {1e-8, 150};
static const double SAME_OPTIMUM = 1e-6;

typedef struct start {
    problem *problem;
    curve curve;
} start;

typedef struct recording {
    size_t count;
    start starts[MOST_STARTS];
} recording;

typedef struct contender {
    const char *name;
    solver solver;
    double seconds;
    size_t best_fits;
    double objectives[MOST_STARTS];
} contender;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void record_and_improve(void *workspace, problem *p, attempt *a, effort limit) {
    recording *seen = workspace;
    bool is_new_start = limit.tolerance == EFFORT.tolerance;
    if (is_new_start && seen->count < MOST_STARTS) {
        seen->starts[seen->count++] = (start){p, a->curve};
    }
    levmar_improve(NULL, p, a, limit);
}

static void replay(const recording *seen, contender *c) {
    double fastest = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double began = now();
        for (size_t i = 0; i < seen->count; i++) {
            attempt a;
            a.curve = seen->starts[i].curve;
            attempt_evaluate(seen->starts[i].problem, &a);
            c->solver.improve(c->solver.workspace, seen->starts[i].problem, &a, EFFORT);
            c->objectives[i] = a.sums.objective;
        }
        fastest = fmin(fastest, now() - began);
    }
    c->seconds += fastest;
}

static double lowest(const recording *seen, const contender *c, const problem *p) {
    double objective = INFINITY;
    for (size_t i = 0; i < seen->count; i++) {
        objective = seen->starts[i].problem == p ? fmin(objective, c->objectives[i]) : objective;
    }
    return objective;
}

/* Returns the number of laws that were fitted. */
static size_t score(const recording *seen, const optimiser *o, contender *contenders,
                    size_t count) {
    size_t fits = 0;
    for (size_t index = 0; index < registry_count(); index++) {
        const problem *p = &o->optima[index].problem;
        double best = INFINITY;
        for (size_t i = 0; i < count; i++) {
            best = fmin(best, lowest(seen, &contenders[i], p));
        }
        for (size_t i = 0; i < count && isfinite(best); i++) {
            contenders[i].best_fits += lowest(seen, &contenders[i], p) <= best * (1 + SAME_OPTIMUM);
        }
        fits += isfinite(best) ? 1 : 0;
    }
    return fits;
}

int main(int count, char **arguments) {
    static recording seen;
    static gsl_solver gsl;
    static contender contenders[] = {{.name = "mortlaw", .solver = {levmar_improve, NULL}},
                                     {.name = "gsl", .solver = {gsl_solver_improve, &gsl}}};
    mortlaw_options *options = NULL;
    const mortlaw_data *data = NULL;
    mortlaw_fitter *fitter = NULL;
    mortlaw_error error = {"usage: bench_solvers LOSS"};
    if (count != 2 || mortlaw_options_new(&options, &error) != MORTLAW_OK ||
        mortlaw_options_set(options, "loss", arguments[1], &error) != MORTLAW_OK ||
        mortlaw_data_read("denmark-1974-2012", options, &data, &error) != MORTLAW_OK ||
        mortlaw_fitter_new(options, &fitter, &error) != MORTLAW_OK) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    fitter->optimiser.solver = (solver){record_and_improve, &seen};
    size_t starts = 0;
    size_t fits = 0;
    for (size_t i = 0; i < data->series_count; i++) {
        const mortlaw_result *result = NULL;
        seen.count = 0;
        mortlaw_fitter_run(fitter, data->series[i], &result, NULL);
        for (size_t k = 0; k < COUNT_OF(contenders); k++) {
            replay(&seen, &contenders[k]);
        }
        starts += seen.count;
        fits += score(&seen, &fitter->optimiser, contenders, COUNT_OF(contenders));
    }
    for (size_t k = 0; k < COUNT_OF(contenders); k++) {
        printf("%s %g %g\n", contenders[k].name, 1e6 * contenders[k].seconds / (double)starts,
               (double)contenders[k].best_fits / (double)fits);
    }
    gsl_solver_free(&gsl);
    mortlaw_fitter_free(fitter);
    mortlaw_data_free(data);
    mortlaw_options_free(options);
    return EXIT_SUCCESS;
}
