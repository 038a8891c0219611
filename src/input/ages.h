/* The age intervals of one series. */
#ifndef MORTLAW_INPUT_AGES_H
#define MORTLAW_INPUT_AGES_H

#include "input/reader.h"

typedef struct age_row {
    double start;
    double end;   /* as written in "65-69"; INFINITY in "85+"; NaN in "65" */
    double width; /* NaN until it is known */
    uint32_t row;
} age_row;

/* Sets start and end. False if the text is no age. */
bool age_parse(const char *text, age_row *age);

/* Gives every row, in rising order, a width. Returns the number of gaps that were taken for missing
 * rows, and sets `first_gap` to the age where the first one starts. */
size_t ages_infer_widths(age_row *rows, size_t count, double *first_gap);

/* Reads and sorts a group's ages, refusing any that repeat. */
mortlaw_status reader_ages(const reader *r, const group *g, age_row *rows);

#endif
