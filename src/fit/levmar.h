#ifndef MORTLAW_FIT_LEVMAR_H
#define MORTLAW_FIT_LEVMAR_H

#include "fit/problem.h"

/* The tuned solver. It needs no workspace. */
void levmar_improve(void *workspace, problem *p, attempt *a, effort limit);

#endif
