/* Rows of trimmed text cells, with no meaning yet. Empty rows and empty ends of rows are gone. */
#ifndef MORTLAW_INPUT_TABLE_H
#define MORTLAW_INPUT_TABLE_H

#include "mortlaw/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct offsets {
    uint32_t *items;
    size_t count;
    size_t capacity;
} offsets;

typedef struct table {
    const char *name;
    const char *text; /* not owned */
    offsets cells;    /* into text */
    offsets row_ends; /* into cells */
    offsets lines;    /* where in the file each row starts */
} table;

static inline size_t table_rows(const table *t) {
    return t->row_ends.count;
}

static inline size_t table_row_start(const table *t, size_t row) {
    return row == 0 ? 0 : t->row_ends.items[row - 1];
}

static inline size_t table_width(const table *t, size_t row) {
    return t->row_ends.items[row] - table_row_start(t, row);
}

/* Empty past the end of the row. */
static inline const char *table_cell(const table *t, size_t row, size_t column) {
    return column < table_width(t, row) ? t->text + t->cells.items[table_row_start(t, row) + column]
                                        : "";
}

static inline size_t table_line(const table *t, size_t row) {
    return t->lines.items[row];
}

/* Both are false when memory runs out. */
bool table_add_cell(table *t, size_t offset);
bool table_end_row(table *t, size_t line);

void table_free(table *t);

/* Splits comma-separated text, which it rewrites in place and which must outlive the table. */
mortlaw_status table_split(table *t, char *text, size_t size, mortlaw_error *error);

#endif
