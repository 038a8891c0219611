/* Gathers the rows that share their keys. Sorting, not hashing, so no file can make it slow. */
#include "input/keys.h"
#include "input/reader.h"

#include <stdlib.h>
#include <string.h>

/* Consecutive rows with the same key cells. Most files have one run for each series. */
typedef struct run {
    const char **keys;
    uint32_t first_row;
    uint32_t row_count;
} run;

static int compare_keys(const char *const *a, const char *const *b) {
    int order = 0;
    for (; order == 0 && *a != NULL; a++, b++) {
        order = key_compare(*a, *b);
    }
    return order;
}

static int compare_runs(const void *left, const void *right) {
    const run *a = left;
    const run *b = right;
    int order = compare_keys(a->keys, b->keys);
    return order != 0 ? order : (a->first_row > b->first_row) - (a->first_row < b->first_row);
}

static bool starts_run(const reader *r, size_t row) {
    for (size_t key = 0; key < r->store->data.key_count && row > r->header_row + 1; key++) {
        size_t column = r->key_columns[key];
        if (strcmp(table_cell(&r->table, row, column), table_cell(&r->table, row - 1, column)) !=
            0) {
            return true;
        }
    }
    return row == r->header_row + 1;
}

static const char **keys_of(reader *r, size_t row) {
    size_t count = r->store->data.key_count;
    const char **keys = arena_array(&r->scratch, count + 1, sizeof *keys);
    for (size_t key = 0; key < count && keys != NULL; key++) {
        const char *cell = table_cell(&r->table, row, r->key_columns[key]);
        keys[key] = strcmp(r->store->key_names[key], "sex") == 0 ? sex_normalised(cell) : cell;
    }
    return keys;
}

static run *find_runs(reader *r, size_t *count) {
    /* Pages that no run touches are never committed. */
    run *runs = arena_array(&r->scratch, table_rows(&r->table), sizeof *runs);
    for (size_t row = r->header_row + 1; row < table_rows(&r->table) && runs != NULL; row++) {
        if (starts_run(r, row)) {
            runs[*count] = (run){keys_of(r, row), (uint32_t)row, 0};
            if (runs[(*count)++].keys == NULL) {
                return NULL;
            }
        }
        runs[*count - 1].row_count++;
    }
    return runs;
}

mortlaw_status reader_group_rows(reader *r) {
    size_t run_count = 0;
    run *runs = find_runs(r, &run_count);
    uint32_t *rows = arena_array(&r->scratch, table_rows(&r->table), sizeof *rows);
    r->groups = arena_array(&r->scratch, run_count, sizeof *r->groups);
    if (runs == NULL || rows == NULL || r->groups == NULL) {
        return NO_MEMORY(r->error);
    }
    qsort(runs, run_count, sizeof *runs, compare_runs);
    for (size_t i = 0; i < run_count; i++) {
        if (i == 0 || compare_keys(runs[i - 1].keys, runs[i].keys) != 0) {
            r->groups[r->group_count++] = (group){runs[i].keys, rows, 0};
        }
        for (uint32_t step = 0; step < runs[i].row_count; step++) {
            *rows++ = runs[i].first_row + step;
        }
        r->groups[r->group_count - 1].row_count += runs[i].row_count;
    }
    return MORTLAW_OK;
}
