/* Finds the best fit of any law to one sample, each law at most once. */
#ifndef MORTLAW_FIT_OPTIMISER_H
#define MORTLAW_FIT_OPTIMISER_H

#include "fit/gsl_solver.h"
#include "fit/sample.h"
#include "options/control.h"

enum { MOST_RIVALS = 3 };

typedef struct optimum {
    bool is_known;
    problem problem;
    attempt best;
    size_t rival_count;
    curve rivals[MOST_RIVALS]; /* where the first of the other starts ended */
} optimum;

typedef struct optimiser {
    sample *sample;
    solver solver;
    instruction_set isa;
    optimum *optima; /* by registry index */
    gsl_solver gsl;
    const control *controls; /* for the starts that the user gave */
    size_t control_count;
    /* For a resampled series: the optimiser of the original, whose optima take the place of the
     * search for distant shapes. */
    const struct optimiser *original;
} optimiser;

/* False when memory runs out. The optimiser must stay where it is afterwards. */
bool optimiser_init(optimiser *o, sample *s, solver_kind kind);
void optimiser_free(optimiser *o);

/* Call when the sample has changed. */
void optimiser_forget(optimiser *o);

/* The sample must have more rows than the law has parameters. */
const optimum *optimiser_fit(optimiser *o, const registered_law *entry);

/* Runs a solver, and again in another chart if it gets stuck. */
void attempt_improve(const solver *method, problem *p, attempt *a, effort limit);

#endif
