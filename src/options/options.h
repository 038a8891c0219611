/* What is behind mortlaw_options. */
#ifndef MORTLAW_OPTIONS_OPTIONS_H
#define MORTLAW_OPTIONS_OPTIONS_H

#include "base/arena.h"
#include "base/range.h"
#include "law/registry.h"
#include "mortlaw/options.h"

typedef enum decimal_kind { DECIMAL_POINT, DECIMAL_COMMA } decimal_kind;
typedef enum solver_kind { SOLVER_TUNED, SOLVER_PORTABLE, SOLVER_GSL } solver_kind;
typedef enum interval_kind { CI_ASYMPTOTIC, CI_SYMMETRIC, CI_PROFILE, CI_BOOTSTRAP } interval_kind;
typedef enum criterion { BY_AIC, BY_AICC, BY_BIC } criterion;
typedef enum table_method { METHOD_USUAL, METHOD_CONSTANT_FORCE, METHOD_REED_MERRELL } table_method;
typedef enum placement { AGE_AT_MID, AGE_AT_START } placement;

enum { UNSET = -1 };

extern const char *const column_role_names[]; /* by `role`, up to ROLE_IGNORED */
extern const char *const loss_names[];
extern const char *const interval_names[];
extern const char *const criterion_names[];

/* One "name=value". Lists hold the newest first. */
typedef struct pair {
    const char *name;
    const char *value;
    const struct pair *next;
} pair;

/* One "name=number" or "law.name=number". */
typedef struct assignment {
    const registered_law *entry; /* NULL for every law that has the parameter */
    const char *name;
    double value;
    double upper; /* for a bound, of which `value` is the lower end */
    const struct assignment *next;
} assignment;

struct mortlaw_options {
    arena memory;

    /* Reading */
    int from; /* a role, or UNSET */
    const range *years;
    size_t year_count;
    const pair *where;
    const pair *by; /* names only */
    const pair *columns;
    const char *exposure;
    const char *weights;
    const char *encoding;
    const char *sheet;
    const char *duration;
    double per; /* 0 unless it is given */
    double births;
    const double *breaks; /* for a list of ages at death */
    size_t break_count;
    int counts_at_start;
    int spreads_unknown;
    int smooths;
    int reads_causes;
    int decimal;
    bool has_ages;
    range ages;

    /* Fitting */
    const registered_law **laws; /* NULL unless they are named */
    size_t law_count;
    int loss; /* a loss_kind, or UNSET */
    int age_at;
    int solver;
    int threads; /* 0 for every core */
    const registered_law *own_laws[MOST_OWN_LAWS];
    void *plugins[MOST_OWN_LAWS];
    size_t own_count;
    const registered_law *formula;
    const assignment *fixes;
    const assignment *starts;
    const assignment *bounds;
    const assignment *params;
    const range *excluded_ages;
    size_t excluded_count;
    mortlaw_progress report;
    void *report_context;

    /* Inference */
    int ci;
    int replicates;
    int seed;
    int rank;
    int estimates_dispersion;
    int wants_deceleration;
    double level;
    double plateau_fraction;
    const assignment *nulls;

    /* Life tables */
    int method;
    bool closes_by_law;
    bool closes_by_last_rate;
    const char *sex;
    const char *spread;
    double radix;
    double a0;
    double open_ex; /* this and `to` are 0 unless they are given */
    double to;
    double open_at;
    double close_from;

    /* Comparisons */
    int degree;
    int has_interactions;
    const double *segments;
    size_t segment_count;
    const pair *references;
};

const mortlaw_options *options_or_defaults(const mortlaw_options *options);

/* The chosen laws in order; NULL past the last. */
const registered_law *options_law(const mortlaw_options *options, size_t index);

/* Among the user's own laws, then the registry. */
mortlaw_status options_find_law(const mortlaw_options *options, const char *typed,
                                const registered_law **found, mortlaw_error *error);

/* The newest assignment to a law's parameter, or NULL. */
const assignment *assignment_find(const assignment *list, const registered_law *entry,
                                  size_t parameter);

/* Refuses an assignment that names a parameter of none of the chosen laws. */
mortlaw_status assignments_check(const assignment *list, const char *flag,
                                 const mortlaw_options *options, mortlaw_error *error);

/* At least one, and no more than there are jobs. */
int options_thread_count(const mortlaw_options *options, size_t jobs);

#endif
