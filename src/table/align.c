/* Blanks cannot mark an empty cell, so in aligned text a short row is placed by its positions. */
#include "base/error.h"
#include "table/table.h"

#include <string.h>

typedef struct extent {
    size_t first;
    size_t end;
} extent;

/* Splitting left the cells where they were, and a NUL at the end of the line before. */
static size_t line_start(const table *t, size_t row) {
    size_t at = t->cells.items[table_row_start(t, row)];
    while (at > 0 && t->text[at - 1] == ' ') {
        at--;
    }
    return at;
}

static extent extent_of(const table *t, size_t row, size_t start, size_t column) {
    size_t first = t->cells.items[table_row_start(t, row) + column] - start;
    return (extent){first, first + strlen(table_cell(t, row, column))};
}

static bool overlap(extent a, extent b) {
    return a.first < b.end && b.first < a.end;
}

static mortlaw_status add_placed(const table *t, size_t row, size_t model, table *placed,
                                 mortlaw_error *error) {
    size_t start = line_start(t, row);
    size_t model_start = line_start(t, model);
    size_t width = table_width(t, model);
    size_t column = 0;
    mortlaw_status status = MORTLAW_OK;
    for (size_t cell = 0; cell < table_width(t, row) && status == MORTLAW_OK; column++) {
        extent here = extent_of(t, row, start, cell);
        bool fits = column < width && overlap(here, extent_of(t, model, model_start, column));
        if (column == width || (fits && column + 1 < width &&
                                overlap(here, extent_of(t, model, model_start, column + 1)))) {
            return BAD_INPUT(error,
                             "%s, line %zu: %zu cells for %zu columns, and they do not line up; "
                             "write a missing value as .",
                             t->name, table_line(t, row), table_width(t, row), width);
        }
        status = table_add_cell(placed, start + (fits ? here.first : here.end), table_line(t, row),
                                error);
        cell += fits;
    }
    return status;
}

static mortlaw_status add_unchanged(const table *t, size_t row, table *placed,
                                    mortlaw_error *error) {
    mortlaw_status status = MORTLAW_OK;
    for (size_t i = table_row_start(t, row); i < t->row_ends.items[row] && status == MORTLAW_OK;
         i++) {
        status = table_add_cell(placed, t->cells.items[i], table_line(t, row), error);
    }
    return status;
}

mortlaw_status table_align(table *t, size_t header_row, const uint32_t *rows, size_t row_count,
                           size_t width, mortlaw_error *error) {
    table placed = {.name = t->name, .text = t->text};
    size_t model = header_row;
    size_t next = 0;
    mortlaw_status status = MORTLAW_OK;
    for (size_t row = 0; row < table_rows(t) && status == MORTLAW_OK; row++) {
        bool is_listed = next < row_count && rows[next] == row;
        next += is_listed;
        model = is_listed && table_width(t, row) == width ? row : model;
        status = is_listed && table_width(t, row) < width
                     ? add_placed(t, row, model, &placed, error)
                     : add_unchanged(t, row, &placed, error);
        status = status != MORTLAW_OK ? status : table_end_row(&placed, table_line(t, row), error);
    }
    table_free(t);
    *t = placed;
    return status;
}
