/* Numbers as people write them. */
#ifndef MORTLAW_LABELS_NUMERAL_H
#define MORTLAW_LABELS_NUMERAL_H

#include <stdbool.h>

/* Reads a number whose decimal mark is `mark`. The other mark, a space or an apostrophe may group
 * its thousands, and % or a per-mille sign may follow. */
bool numeral_parse(const char *cell, char mark, double *value);

/* Whether a cell is a number with either mark. */
bool is_numeral(const char *cell);

/* Whether a cell is one of the usual ways to write that a value is missing. */
bool cell_is_missing(const char *cell);

#endif
