/* Likelihoods, information criteria and Akaike weights. */
#ifndef MORTLAW_INFERENCE_RANKING_H
#define MORTLAW_INFERENCE_RANKING_H

#include "inference/record.h"

/* The binomial log-likelihood of a count at its own proportion. */
double binomial_at_own_share(double deaths, double at_risk);

/* The part of the log-likelihood that is the same for every curve. */
double saturated_loglik(const sample *s);

/* Whether an objective is only rounding error, so that no variance can be estimated from it. */
bool is_exact_fit(const sample *s, double objective);

void record_likelihood(record *r, double saturated, criterion by);

/* Sets ranks and weights, and returns the best fit, or NULL. */
const mortlaw_fit *records_rank(record *records, size_t count);

#endif
