/* Finds the best fit of any law to one sample, each law at most once. */
#ifndef MORTLAW_FIT_OPTIMISER_H
#define MORTLAW_FIT_OPTIMISER_H

#include "fit/gsl_solver.h"
#include "fit/sample.h"

typedef struct optimum {
    bool is_known;
    problem problem;
    attempt best;
} optimum;

typedef struct optimiser {
    sample *sample;
    solver solver;
    instruction_set isa;
    optimum *optima; /* by registry index */
    gsl_solver gsl;
} optimiser;

/* False when memory runs out. The optimiser must stay where it is afterwards. */
bool optimiser_init(optimiser *o, sample *s, solver_kind kind);
void optimiser_free(optimiser *o);

/* Call when the sample has changed. */
void optimiser_forget(optimiser *o);

/* The sample must have more rows than the law has parameters. */
const optimum *optimiser_fit(optimiser *o, const registered_law *entry);

#endif
