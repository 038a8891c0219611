#ifndef MORTLAW_BASE_UTF8_H
#define MORTLAW_BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

enum { UTF8_REPLACEMENT = 0xFFFD };

/* Reads the character at `text`, which must not be at its NUL, and returns its length in bytes.
 * A byte that starts no valid character reads as UTF8_REPLACEMENT, of length 1. */
size_t utf8_next(const char *text, uint32_t *character);

#endif
