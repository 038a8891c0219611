/* Likelihoods, information criteria and Akaike weights. */
#ifndef MORTLAW_INFERENCE_RANKING_H
#define MORTLAW_INFERENCE_RANKING_H

#include "inference/record.h"

/* The log-likelihood of a curve through every Poisson count; 0 under the other losses. */
double saturated_loglik(const observations *data);

/* Whether an objective is only rounding error, so that no variance can be estimated from it. */
bool is_exact_fit(const sample *s, double objective);

void record_likelihood(record *r, double objective, double saturated, criterion by);

/* Sets ranks and weights, and returns the best fit, or NULL. */
const mortlaw_fit *records_rank(record *records, size_t count);

#endif
