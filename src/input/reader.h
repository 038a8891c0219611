/* The state that the steps from a table to series share, and those steps in order. */
#ifndef MORTLAW_INPUT_READER_H
#define MORTLAW_INPUT_READER_H

#include "input/table.h"
#include "mortlaw/data.h"
#include "options/options.h"

#include <stdint.h>

#define NO_COLUMN SIZE_MAX

enum { MOST_KEYS = 16, MOST_DATA_NOTES = 16 };

/* The first five match `measure`. */
typedef enum role {
    ROLE_MU,
    ROLE_DEATHS,
    ROLE_MX,
    ROLE_QX,
    ROLE_LX,
    ROLE_EXPOSURE,
    ROLE_AGE,
    ROLE_WIDTH,
    ROLE_COUNT
} role;

/* What is behind mortlaw_data. */
typedef struct data_store {
    mortlaw_data data;
    arena memory;
    const char *key_names[MOST_KEYS];
    const char *notes[MOST_DATA_NOTES];
} data_store;

/* The rows that share their keys. */
typedef struct group {
    const char **keys; /* ends with NULL */
    uint32_t *rows;
    size_t row_count;
} group;

typedef struct reader {
    const mortlaw_options *options;
    mortlaw_error *error;
    data_store *store;
    arena scratch;
    table table;

    size_t header_row;
    size_t column_of[ROLE_COUNT];
    size_t key_columns[MOST_KEYS];
    measure from;

    group *groups; /* in the order of their keys */
    size_t group_count;
} reader;

mortlaw_status reader_find_columns(reader *r);
mortlaw_status reader_group_rows(reader *r);
mortlaw_status reader_select_groups(reader *r);
mortlaw_status reader_build_series(reader *r);

/* Bad input, in a message that starts with the file, the line and the column. */
void reader_blame(const reader *r, size_t row, size_t column, const char *format, ...)
    PRINTF_LIKE(4);
#define BAD_CELL(r, row, column, ...)                                                              \
    (reader_blame(r, row, column, __VA_ARGS__), (mortlaw_status)MORTLAW_BAD_INPUT)

mortlaw_status reader_note(reader *r, const char *format, ...) PRINTF_LIKE(2);

/* Whether a cell is one of the usual ways to write that a value is missing. */
bool cell_is_missing(const char *cell);

/* Adds an item to a comma-separated list, which ends in "..." once it is full. */
void list_append(char *list, size_t size, const char *item);

#endif
