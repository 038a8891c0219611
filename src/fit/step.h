#ifndef MORTLAW_FIT_STEP_H
#define MORTLAW_FIT_STEP_H

#include "fit/problem.h"

/* Minimises the quadratic model at `from` within the bounds, without damping.
 * Writes the new coordinates and returns the gain that the model predicts. */
double step_within_bounds(const problem *p, const attempt *from, double *w);

/* The outcome of an attempt that no step improves any more. */
outcome outcome_at_rest(const problem *p, const attempt *a);

#endif
