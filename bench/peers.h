/* The C peers, each with its own iteration and its own workspace, which is allocated once. */
#ifndef MORTLAW_BENCH_PEERS_H
#define MORTLAW_BENCH_PEERS_H

#include "residuals.h"

/* A peer also stops where the cosine between the residuals and each column is below this. */
#define LEAST_COSINE 1e-6

/* Each moves w to the nearest minimum. */
typedef void (*peer)(residuals *r, double *w);
void minimise_by_gsl(residuals *r, double *w);
void minimise_by_gsl_cholesky(residuals *r, double *w);
void minimise_by_cminpack(residuals *r, double *w);

#endif
