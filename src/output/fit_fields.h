/* The fields of a fit that JSON and CSV share. */
#ifndef MORTLAW_OUTPUT_FIT_FIELDS_H
#define MORTLAW_OUTPUT_FIT_FIELDS_H

#include "output/view.h"

void write_scores(writer *w, const mortlaw_fit *fit);
void write_parameter(writer *w, const mortlaw_parameter *parameter);
void write_landmarks(writer *w, const mortlaw_fit *fit);
void write_deceleration(writer *w, const mortlaw_deceleration *found);

/* CSV: what the series' JSON object says once. */
void write_sample_columns(writer *w, const mortlaw_result *result);

#endif
