#ifndef MORTLAW_LAW_H
#define MORTLAW_LAW_H

#include "mortlaw/options.h"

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
    const char *aliases; /* other names, between spaces; or NULL */
    bool gives_q;        /* the formula is of q at whole ages, not of mu */
} mortlaw_law;

/* The registry; NULL past the last law. */
MORTLAW_API const mortlaw_law *mortlaw_law_at(size_t index);

/* The message for an unknown name offers the nearest one. */
MORTLAW_API mortlaw_status mortlaw_law_find(const char *name, const mortlaw_law **law,
                                            mortlaw_error *error);

/* The laws that the options choose, in order; NULL past the last. */
MORTLAW_API const mortlaw_law *mortlaw_options_law_at(const mortlaw_options *options, size_t index);

/* A law of your own. Any change to these two structs comes with a new version, and the library
 * goes on accepting the older ones. */
#define MORTLAW_LAW_VERSION 1

typedef struct mortlaw_parameter_definition {
    const char *name;
    double start;
    double lower; /* leave both at 0 for no bounds */
    double upper;
} mortlaw_parameter_definition;

/* The functions are called from several threads at once. */
typedef struct mortlaw_law_definition {
    int version; /* MORTLAW_LAW_VERSION */
    const char *name;
    size_t parameter_count;
    const mortlaw_parameter_definition *parameters;
    double (*hazard)(double age, const double *parameters);

    /* The rest is optional. */
    const char *formula;
    bool is_whole_life; /* the hazard is then averaged over each interval of age */
    void (*gradient)(double age, const double *parameters, double *by_parameter);
    double (*cumulative)(double age, const double *parameters);
    /* Improves the starts, which `parameters` holds on entry, from the observed rates. */
    void (*start)(size_t count, const double *age, const double *mu, double *parameters);
} mortlaw_law_definition;

/* The law is fitted in place of the default ones, or beside those of the "laws" option.
 * The definition must outlive the options. */
MORTLAW_API mortlaw_status mortlaw_options_add_law(mortlaw_options *options,
                                                   const mortlaw_law_definition *definition,
                                                   mortlaw_error *error);

/* What a plug-in defines: MORTLAW_PLUGIN = {.version = MORTLAW_LAW_VERSION, ...}; */
#define MORTLAW_PLUGIN MORTLAW_API const mortlaw_law_definition mortlaw_plugin

#endif
