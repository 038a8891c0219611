/* Finds the valid name that a misspelt one most likely meant. */
#ifndef MORTLAW_BASE_NEAREST_H
#define MORTLAW_BASE_NEAREST_H

#include <stddef.h>

typedef struct nearest {
    const char *typed;
    const char *name; /* the nearest so far; NULL before the first offer */
    size_t distance;
} nearest;

void nearest_offer(nearest *search, const char *name);

#endif
