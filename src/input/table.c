#include "input/table.h"

#include <stdlib.h>

static bool push(offsets *list, size_t value) {
    if (list->count == list->capacity) {
        size_t capacity = list->capacity == 0 ? 1024 : 2 * list->capacity;
        uint32_t *larger = realloc(list->items, capacity * sizeof *larger);
        if (larger == NULL) {
            return false;
        }
        list->items = larger;
        list->capacity = capacity;
    }
    list->items[list->count++] = (uint32_t)value;
    return true;
}

bool table_add_cell(table *t, size_t offset) {
    return push(&t->cells, offset);
}

bool table_end_row(table *t, size_t line) {
    size_t start = table_row_start(t, table_rows(t));
    while (t->cells.count > start && t->text[t->cells.items[t->cells.count - 1]] == '\0') {
        t->cells.count--;
    }
    return t->cells.count == start || (push(&t->lines, line) && push(&t->row_ends, t->cells.count));
}

void table_free(table *t) {
    free(t->cells.items);
    free(t->row_ends.items);
    free(t->lines.items);
}
