#include "input/ages.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>

bool age_parse(const char *text, age_row *age) {
    const char *at = number_scan(text, &age->start);
    age->end = NAN;
    if (at == NULL || age->start < 0) {
        return false;
    }
    if (strcmp(at, "+") == 0) {
        age->end = INFINITY;
        return true;
    }
    return *at == '\0' || (*at == '-' && number_parse(at + 1, &age->end) && age->end >= age->start);
}

static int compare_ages(const void *left, const void *right) {
    const age_row *a = left;
    const age_row *b = right;
    if (a->start != b->start) {
        return a->start < b->start ? -1 : 1;
    }
    return a->row < b->row ? -1 : 1;
}

static mortlaw_status read_age(const reader *r, age_row *age) {
    size_t column = r->column_of[ROLE_AGE];
    const char *cell = table_cell(&r->table, age->row, column);
    if (!age_parse(cell, age)) {
        return BAD_CELL(r, age->row, column, "'%.60s' is not an age such as 65, 65-69 or 85+",
                        cell);
    }
    column = r->column_of[ROLE_WIDTH];
    if (column == NO_COLUMN) {
        age->width = r->from == FROM_MU && isnan(age->end) ? 0 : NAN;
        return MORTLAW_OK;
    }
    cell = table_cell(&r->table, age->row, column);
    age->width = INFINITY;
    bool may_be_zero = r->from == FROM_MU;
    if (!cell_is_missing(cell) &&
        (!number_parse(cell, &age->width) || age->width < 0 || (age->width == 0 && !may_be_zero))) {
        return BAD_CELL(r, age->row, column, "'%.60s' is not the width of an interval", cell);
    }
    return MORTLAW_OK;
}

mortlaw_status reader_ages(const reader *r, const group *g, age_row *rows) {
    bool is_sorted = true;
    for (size_t i = 0; i < g->row_count; i++) {
        rows[i].row = g->rows[i];
        mortlaw_status status = read_age(r, &rows[i]);
        if (status != MORTLAW_OK) {
            return status;
        }
        is_sorted = is_sorted && (i == 0 || rows[i].start > rows[i - 1].start);
    }
    if (!is_sorted) {
        qsort(rows, g->row_count, sizeof *rows, compare_ages);
    }
    for (size_t i = 1; i < g->row_count; i++) {
        if (rows[i].start == rows[i - 1].start) {
            return BAD_CELL(r, rows[i].row, r->column_of[ROLE_AGE],
                            "age %g is repeated from line %zu in the same series; if a column of "
                            "numbers tells the series apart, name it with --by",
                            rows[i].start, table_line(&r->table, rows[i - 1].row));
        }
    }
    return MORTLAW_OK;
}
