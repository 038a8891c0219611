/* The same problems through gsl_multifit_nlinear: a cross-check, and the benchmark's baseline. */
#ifndef MORTLAW_FIT_GSL_SOLVER_H
#define MORTLAW_FIT_GSL_SOLVER_H

#include "fit/problem.h"

#include <gsl/gsl_multifit_nlinear.h>

/* Kept between fits, so that GSL is not charged for allocation. A zeroed one is empty. */
typedef struct gsl_solver {
    size_t rows;
    double *mu;
    double *jacobian;
    gsl_multifit_nlinear_workspace *by_size[MAX_PARAMETERS + 1];
} gsl_solver;

void gsl_solver_improve(void *workspace, task *tasks, size_t count, effort limit);
void gsl_solver_free(gsl_solver *memory);

#endif
