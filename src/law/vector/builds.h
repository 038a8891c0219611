/* The functions of this folder. Like the laws, each is compiled once for each instruction set. */
#ifndef MORTLAW_LAW_VECTOR_BUILDS_H
#define MORTLAW_LAW_VECTOR_BUILDS_H

#include "law/law.h"

/* A kernel's `evaluate`, for a law that has an expression. */
typedef void expression_build(const curve *c, const observations *data, double *mu,
                              double *jacobian);
expression_build BUILDS_OF(expression);

/* Prepares a curve of `count` coordinates, and sums over the rows. False if it is no curve. */
typedef bool curve_sums_build(law_kernel kernel, size_t count, curve *c, const observations *data,
                              normal_equations *sums);
curve_sums_build BUILDS_OF(curve_sums);

#endif
