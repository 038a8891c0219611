#ifndef MORTLAW_INPUT_KEYS_H
#define MORTLAW_INPUT_KEYS_H

/* "female", "male" or "all" for their usual spellings; anything else comes back as it is. */
const char *sex_normalised(const char *text);

/* Orders values that start with a number by that number, and before the others. */
int key_compare(const char *a, const char *b);

#endif
