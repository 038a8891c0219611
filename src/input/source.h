/* The bytes of a file, of standard input or of a bundled table. */
#ifndef MORTLAW_INPUT_SOURCE_H
#define MORTLAW_INPUT_SOURCE_H

#include "mortlaw/data.h"

/* Cells are found by 32-bit offsets. */
#define MOST_BYTES ((size_t)1 << 30)

typedef struct source {
    const char *name;
    const char *credit;
    char *bytes; /* from malloc, with a NUL after the last one */
    size_t size;
} source;

mortlaw_status source_open(source *s, const char *name, mortlaw_error *error);
mortlaw_status source_copy(source *s, const void *bytes, size_t size, mortlaw_error *error);
void source_free(source *s);

#endif
