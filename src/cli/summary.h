/* The terminal's line for each series: by year within each group, or else by all the keys. */
#ifndef MORTLAW_CLI_SUMMARY_H
#define MORTLAW_CLI_SUMMARY_H

#include "cli/cli.h"

typedef struct summary {
    const mortlaw_data *data;
    size_t year_key; /* SIZE_MAX when the lines are not years */
    const mortlaw_series **order;
    size_t *indices; /* in the data, of each in that order */
} summary;

/* Whether there are too many series to show each in full. */
bool summary_is_due(const mortlaw_data *data);

/* False when memory runs out. */
bool summary_init(summary *s, const mortlaw_data *data);
void summary_free(summary *s);

/* By every key but the year. */
int summary_compare_groups(const summary *s, const mortlaw_series *a, const mortlaw_series *b);

/* Adds the rows for the series at `index` in the order: headings if any are due, then its line. */
void summary_add(const summary *s, text *rows, const view *shown, const page *p, size_t index);

#endif
