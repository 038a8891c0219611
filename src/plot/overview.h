/* The panels that show many series at once. Each function adds as many as its series need. */
#ifndef MORTLAW_PLOT_OVERVIEW_H
#define MORTLAW_PLOT_OVERVIEW_H

#include "base/range.h"
#include "output/text.h"

typedef struct residual_cell {
    range ages;
    double residual;
} residual_cell;

/* What is kept of a series once its fits are gone. */
typedef struct sketch {
    const char *group; /* its keys but the year */
    bool starts_group;
    double year;
    double value;
    range interval;
    double level; /* of the interval */
    bool is_doubtful;
    residual_cell *cells;
    size_t cell_count;
} sketch;

typedef struct overview {
    const sketch *sketches; /* by group, and by year within it */
    size_t count;
    const char *year_title; /* NULL when the series are not years */
    const char *age_unit;
} overview;

typedef struct value_names {
    const char *title;
    const char *quantity;
    const char *doubt; /* what a hollow symbol means */
    const char *empty_note;
} value_names;

/* A value of each series with its interval: by year with a line for each group, or else in rows. */
void value_panels(text *out, const overview *o, const value_names *names);

/* Residuals by age and year for each group, or else by age in rows. */
void heat_map_panels(text *out, const overview *o);

/* The index past the last series of the group that starts at `first`. */
static inline size_t group_end(const overview *o, size_t first) {
    do {
        first++;
    } while (first < o->count && !o->sketches[first].starts_group);
    return first;
}

enum { ROWS_IN_PANEL = 12 };

/* Names the rows of the panel that starts at `first`, and returns their number. */
static inline size_t name_rows(const overview *o, size_t first, const char *names[ROWS_IN_PANEL]) {
    size_t count = 0;
    for (; count < ROWS_IN_PANEL && first + count < o->count; count++) {
        names[count] = o->sketches[first + count].group;
    }
    return count;
}

#endif
