#include "input/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

void reader_blame(const reader *r, size_t row, size_t column, const char *format, ...) {
    char cause[sizeof r->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const char *header = table_cell(&r->table, r->header_row, column);
    error_write(r->error, "%s, line %zu, column %zu%s%.60s%s: %s", r->table.name,
                table_line(&r->table, row), column + 1, *header ? " (" : "", header,
                *header ? ")" : "", cause);
}

mortlaw_status reader_note(reader *r, const char *format, ...) {
    char note[sizeof r->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    data_store *store = r->store;
    const char *kept = arena_copy(&store->memory, note);
    if (kept != NULL && store->data.note_count < MOST_DATA_NOTES) {
        store->notes[store->data.note_count++] = kept;
    }
    return kept == NULL ? NO_MEMORY(r->error) : MORTLAW_OK;
}

bool cell_is_missing(const char *cell) {
    static const char *const spellings[] = {"",   ".",   "..",   "...", "-",
                                            "NA", "N/A", "#N/A", "NaN", "null"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (strcasecmp(cell, spellings[i]) == 0) {
            return true;
        }
    }
    return false;
}

void list_append(char *list, size_t size, const char *item) {
    size_t used = strlen(list);
    const char *comma = used == 0 ? "" : ", ";
    if (used + strlen(item) + sizeof ", , ..." <= size) {
        snprintf(list + used, size - used, "%s%s", comma, item);
    } else if (used < 3 || strcmp(list + used - 3, "...") != 0) {
        snprintf(list + used, size - used, "%s...", comma);
    }
}
