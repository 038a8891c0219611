#ifndef MORTLAW_LAW_H
#define MORTLAW_LAW_H

#include "mortlaw/status.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct mortlaw_law_parameter {
    const char *name;
    const char *meaning;
    double lower;
    double upper;
    bool excludes_lower; /* the parameter must be above `lower`, not on it */
    bool log_interval;   /* its asymptotic interval is formed on the log scale */
    double example;      /* a value typical of old people, with age in years */
} mortlaw_law_parameter;

typedef struct mortlaw_law {
    const char *name;
    const char *summary;
    const char *formula;
    const char *other_forms;   /* how else the literature writes it */
    const char *coverage;      /* "old-age" or "full-age" */
    const char *same_curve_as; /* the law that this one rewrites, or NULL */
    bool can_decelerate;
    size_t parameter_count;
    const mortlaw_law_parameter *const *parameters;
} mortlaw_law;

/* The registry; NULL past the last law. */
MORTLAW_API const mortlaw_law *mortlaw_law_at(size_t index);

/* The message for an unknown name offers the nearest one. */
MORTLAW_API mortlaw_status mortlaw_law_find(const char *name, const mortlaw_law **law,
                                            mortlaw_error *error);

#endif
