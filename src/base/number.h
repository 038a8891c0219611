/* Decimal text to and from doubles: exact, and the same in every locale. */
#ifndef MORTLAW_BASE_NUMBER_H
#define MORTLAW_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { NUMBER_TEXT_SIZE = 40 };

/* Reads the finite number at the start of `text` and returns its end, or NULL if there is none. */
const char *number_scan(const char *text, double *value);

/* Whether the whole of `text` is one finite number. */
bool number_parse(const char *text, double *value);

/* Writes a finite value in the fewest of 15 to 17 digits that read back as it, without trailing
 * zeros. Returns the length. */
size_t number_format(double value, char text[NUMBER_TEXT_SIZE]);

#endif
