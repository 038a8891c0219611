/* Memory that is handed out in pieces and freed all at once. A zeroed arena is empty. */
#ifndef MORTLAW_BASE_ARENA_H
#define MORTLAW_BASE_ARENA_H

#include "base/error.h"

#include <stddef.h>

typedef struct arena {
    struct arena_block *newest;
} arena;

/* All return NULL when memory runs out. arena_array zeroes what it returns. */
void *arena_array(arena *memory, size_t count, size_t size);
char *arena_copy(arena *memory, const char *text);
char *arena_printf(arena *memory, const char *format, ...) PRINTF_LIKE(2);

/* Takes over all that `other` holds, and leaves it empty. */
void arena_adopt(arena *memory, arena *other);

void arena_free(arena *memory);

#endif
