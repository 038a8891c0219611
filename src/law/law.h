/* The interface of a law. docs/adding-a-law.md is the guide to it.
 *
 * A law is fitted in working coordinates of its own choice, usually about a central age, where the
 * parameters are far less correlated than the published ones and where every limiting case is an
 * ordinary bound. */
#ifndef MORTLAW_LAW_LAW_H
#define MORTLAW_LAW_LAW_H

#include "law/observations.h"
#include "mortlaw/law.h"

#include <math.h>

enum { MAX_TERMS = 10, MAX_CONTAINED = 4, MAX_REDUCTIONS = 6 };

typedef struct law law;
typedef struct search search;

/* One member of a law's family. */
typedef struct curve {
    const law *form; /* the law whose working coordinates these are */
    double centre;
    int chart; /* which set of coordinates, for a law that needs several */
    double w[MAX_PARAMETERS];
    double terms[MAX_TERMS]; /* whatever the law's `prepare` derives from w */
} curve;

/* mu and its first three derivatives in age. */
typedef struct slopes {
    double mu;
    double velocity;
    double acceleration;
    double jerk;
} slopes;

typedef enum landmark_kind { ODV, ODA, LAR_PEAK, PLATEAU, LANDMARK_COUNT } landmark_kind;

typedef struct box {
    double lower[MAX_PARAMETERS];
    double upper[MAX_PARAMETERS];
} box;

typedef struct law_kernel {
    void (*pass)(const curve *c, const observations *data, normal_equations *sums);
    /* Column j of the Jacobian starts at jacobian + j * padded_count. It may be NULL. */
    void (*evaluate)(const curve *c, const observations *data, double *mu, double *jacobian);
} law_kernel;

/* What it means when the coordinates in `at_lower` (bit j for w[j]) are on their lower bounds. */
typedef struct reduction {
    unsigned at_lower;
    const char *message;
} reduction;

struct law {
    const char *name;
    const char *summary;
    const char *formula;
    const char *other_forms;
    int order; /* in lists; ties go by name */
    bool core;
    bool full_age;
    bool needs_positive_age;
    bool never_decelerates; /* it has none of the landmarks */
    mortlaw_law_parameter parameters[MAX_PARAMETERS];

    /* Published parameters from and to working coordinates. `adopt` may move the centre. */
    void (*publish)(const curve *c, double *parameters);
    void (*adopt)(const double *parameters, curve *c);
    /* Optional: why published parameters that are each in range make no curve together, or NULL. */
    const char *(*objection)(const double *parameters);

    /* A law that only rewrites another names it here, and needs nothing below. */
    const char *same_curve_as;

    law_kernel kernel;
    /* Narrows `limits`, which is infinite on entry, for a series that ends at the age `oldest`. */
    void (*bounds)(double oldest, box *limits);
    /* Offers starting points through law/search.h. */
    void (*start)(search *s);
    slopes (*slopes_at)(const curve *c, double x);

    /* The rest is optional. */
    const char *contains[MAX_CONTAINED];
    reduction reductions[MAX_REDUCTIONS]; /* the first that applies is reported */
    bool (*prepare)(curve *c);            /* false where w is no curve */
    bool (*change_chart)(curve *c);       /* a second chance for a solver that got stuck */
    double (*cumulative)(const curve *c, double x); /* NaN asks for quadrature */
    double (*level)(const curve *c);                /* the limit or maximum that mu rises to */
    /* Closed forms. `ages` is all NaN on entry, and `target` is the mu of the plateau age. */
    void (*landmarks)(const curve *c, double target, double ages[LANDMARK_COUNT]);
};

/* The steepest exp(b x) whose multiplier at age 0 is still an ordinary double. */
static inline double steepest_rate(double oldest) {
    return 600 / oldest;
}

#define LAW_NONNEGATIVE .lower = 0, .upper = INFINITY
#define LAW_POSITIVE LAW_NONNEGATIVE, .excludes_lower = true
#define LAW_ANY .lower = -INFINITY, .upper = INFINITY

/* Names a law's struct. The build defines LAW_FILE and LAW_ISA. */
#define LAW_SYMBOL_OF(file, isa) mortlaw_law_##file##_##isa
#define LAW_SYMBOL(file, isa) LAW_SYMBOL_OF(file, isa)
#define THIS_LAW LAW_SYMBOL(LAW_FILE, LAW_ISA)

#endif
