/* Runs the solver from many starts at once, and keeps the best outcome for each problem. */
#ifndef MORTLAW_FIT_PURSUIT_H
#define MORTLAW_FIT_PURSUIT_H

#include "fit/problem.h"

enum { MOST_RIVALS = 3, MOST_PURSUITS = 256 };

/* Starts are only solved well enough to be compared. The winner gets the remaining digits. */
#define START_EFFORT ((effort){1e-8, 150})

typedef struct optimum {
    problem problem;
    attempt best;
    size_t rival_count;
    curve rivals[MOST_RIVALS]; /* where the first of the other starts ended */
} optimum;

typedef struct pursuits {
    const solver *solver;
    size_t count;
    optimum *goals[MOST_PURSUITS];
    attempt attempts[MOST_PURSUITS];
} pursuits;

/* Room for a start within the bounds, which is run by the next pursuits_run or sooner. */
curve *pursuits_add(pursuits *list, optimum *goal);
void pursuits_run(pursuits *list);

/* Gives up to MOST_PURSUITS winners their remaining digits. */
void attempts_finish(const solver *method, task *tasks, size_t count);

/* Runs the tuned solver on one attempt, and again in another chart if it gets stuck. */
void attempt_improve(const problem *p, attempt *a, effort limit);

#endif
