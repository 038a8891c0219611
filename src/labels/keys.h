#ifndef MORTLAW_LABELS_KEYS_H
#define MORTLAW_LABELS_KEYS_H

#include <stdbool.h>

/* Whether a word, in plain lower case, names a sex. */
bool is_sex_word(const char *plain);

/* The one letter, in either case. */
bool is_m(const char *text);

/* Beside H (hombres, homens) or V (varones), M is mujeres or mulheres. */
bool makes_m_female(const char *text);

/* "female", "male" or "all" for their usual spellings; anything else comes back as it is. */
const char *sex_normalised(const char *text, bool m_is_female);

/* Orders values that start with a number by that number, and before the others. */
int key_compare(const char *a, const char *b);

/* By the first key that differs. `a` ends with NULL. */
int key_lists_compare(const char *const *a, const char *const *b);

#endif
