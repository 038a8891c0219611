/* The storage behind one mortlaw_fit, and the steps that fill it in. */
#ifndef MORTLAW_INFERENCE_RECORD_H
#define MORTLAW_INFERENCE_RECORD_H

#include "inference/landmark_search.h"
#include "inference/spread.h"
#include "mortlaw/fit.h"

enum { LEVEL_MARK = LANDMARK_COUNT, MARK_COUNT };

typedef struct record {
    mortlaw_fit fit; /* first, so that a mortlaw_fit leads back to its record */
    const registered_law *entry;
    curve curve;
    spread spread;
    interval_rule rule;
    double score; /* what the ranking goes by: the lower the better */
    mortlaw_parameter parameters[MAX_PARAMETERS];
    const mortlaw_parameter *parameter_list[MAX_PARAMETERS];
    mortlaw_landmark marks[MARK_COUNT];
    char message[NOTE_SIZE];
} record;

void record_init(record *r, const registered_law *entry, const mortlaw_options *options);

/* Forgets the last series: every number becomes NaN. */
void record_clear(record *r);

void record_set_status(record *r, mortlaw_fit_status status, const char *format, ...)
    PRINTF_LIKE(3);

static inline bool record_has_curve(const record *r) {
    return r->fit.status == MORTLAW_FIT_OK || r->fit.status == MORTLAW_FIT_BOUNDARY;
}

/* Chooses the quantile for intervals at `level`. */
void record_set_degrees(record *r, double degrees, double level);

/* Each of these reads the record's curve, spread and rule. */
void record_parameters(record *r);
void record_landmarks(record *r, landmark_rule rule, range fitted_ages);

#endif
