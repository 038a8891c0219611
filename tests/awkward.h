/* Series that no law was made for. */
#ifndef MORTLAW_TESTS_AWKWARD_H
#define MORTLAW_TESTS_AWKWARD_H

#include <stddef.h>

enum { MOST_AWKWARD_ROWS = 40 };

typedef struct awkward_series {
    const char *shape;
    size_t count;
    double first_age;
    double width;
    double deaths[MOST_AWKWARD_ROWS];
    double exposure[MOST_AWKWARD_ROWS];
} awkward_series;

/* The number alone decides the series, so that a finding can be made again. */
awkward_series awkward_series_numbered(size_t number);

#endif
