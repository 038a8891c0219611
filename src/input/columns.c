/* What each column of a table is for. */
#include "base/nearest.h"
#include "base/number.h"
#include "input/reader.h"

#include <string.h>
#include <strings.h>

static const char *const role_names[ROLE_COUNT] = {"mu", "deaths",   "mx",  "qx",
                                                   "lx", "exposure", "age", "width"};

static const char *header(const reader *r, size_t column) {
    return table_cell(&r->table, r->header_row, column);
}

static role role_named(const char *name) {
    role found = ROLE_MU;
    while (found < ROLE_COUNT && strcasecmp(name, role_names[found]) != 0) {
        found++;
    }
    return strcmp(name, "Lx") == 0 ? ROLE_COUNT : found;
}

static bool holds_text(const reader *r, size_t column) {
    for (size_t row = r->header_row + 1; row < table_rows(&r->table); row++) {
        const char *cell = table_cell(&r->table, row, column);
        double value = 0;
        if (!number_parse(cell, &value) && !cell_is_missing(cell)) {
            return true;
        }
    }
    return false;
}

/* The name of the key in a column, or NULL if it holds none. */
static const char *key_name(const reader *r, size_t column) {
    static const char *const known[] = {"year", "sex", "cohort", "period"};
    static const char *const life_table[] = {"dx", "Lx", "Tx", "ex", "ax", "px"};
    const char *name = header(r, column);
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcasecmp(name, known[i]) == 0) {
            return known[i];
        }
    }
    for (const pair *by = r->options->by; by != NULL; by = by->next) {
        if (strcasecmp(name, by->name) == 0) {
            return name;
        }
    }
    for (size_t i = 0; i < COUNT_OF(life_table); i++) {
        if (strcmp(name, life_table[i]) == 0) {
            return NULL;
        }
    }
    return *name != '\0' && holds_text(r, column) ? name : NULL;
}

static mortlaw_status add_key(reader *r, size_t column, const char *name) {
    data_store *store = r->store;
    for (size_t key = 0; key < store->data.key_count; key++) {
        if (strcmp(store->key_names[key], name) == 0) {
            return BAD_CELL(r, r->header_row, column, "two columns have this name");
        }
    }
    if (store->data.key_count == MOST_KEYS) {
        return BAD_CELL(r, r->header_row, column, "more than %d columns are keys", MOST_KEYS);
    }
    r->key_columns[store->data.key_count] = column;
    name = store->key_names[store->data.key_count++] = arena_copy(&store->memory, name);
    return name == NULL ? NO_MEMORY(r->error) : MORTLAW_OK;
}

static mortlaw_status assign_columns(reader *r) {
    char ignored[400] = "";
    for (size_t column = 0; column < table_width(&r->table, r->header_row); column++) {
        role found = role_named(header(r, column));
        const char *key = found == ROLE_COUNT ? key_name(r, column) : NULL;
        if (found < ROLE_COUNT && r->column_of[found] != NO_COLUMN) {
            return BAD_CELL(r, r->header_row, column, "two columns have this name");
        }
        mortlaw_status status = key == NULL ? MORTLAW_OK : add_key(r, column, key);
        if (status != MORTLAW_OK) {
            return status;
        }
        if (found < ROLE_COUNT) {
            r->column_of[found] = column;
        } else if (key == NULL && *header(r, column) != '\0') {
            list_append(ignored, sizeof ignored, header(r, column));
        }
    }
    return *ignored == '\0' ? MORTLAW_OK : reader_note(r, "columns not used: %s", ignored);
}

static bool has_values(const reader *r, role which) {
    size_t column = r->column_of[which];
    for (size_t row = r->header_row + 1; column != NO_COLUMN && row < table_rows(&r->table);
         row++) {
        if (!cell_is_missing(table_cell(&r->table, row, column))) {
            return true;
        }
    }
    return false;
}

static bool has_measure(const reader *r, measure m) {
    return has_values(r, (role)m) && (m != FROM_DEATHS || has_values(r, ROLE_EXPOSURE));
}

static mortlaw_status choose_measure(reader *r) {
    int asked = r->options->from;
    /* Beside widths, as `mortlaw data` writes it, mu is only the ratio of the counts. */
    bool mu_is_derived = r->column_of[ROLE_WIDTH] != NO_COLUMN;
    if (asked == UNSET && has_measure(r, FROM_DEATHS) &&
        (mu_is_derived || r->options->loss == LOSS_POISSON)) {
        asked = FROM_DEATHS;
    }
    char present[64] = "";
    r->from = MEASURE_COUNT;
    for (measure m = FROM_MU; m < MEASURE_COUNT; m++) {
        if (has_measure(r, m)) {
            list_append(present, sizeof present, measure_names[m]);
            r->from = r->from == MEASURE_COUNT && (asked == UNSET || asked == (int)m) ? m : r->from;
        }
    }
    if (*present == '\0') {
        return BAD_INPUT(r->error,
                         "%s, line %zu: no column holds mortality; it needs deaths and exposure, "
                         "or one of mu, mx, qx and lx",
                         r->table.name, table_line(&r->table, r->header_row));
    }
    if (r->from == MEASURE_COUNT) {
        return BAD_INPUT(r->error, "%s has no %s for --from; it has %s", r->table.name,
                         measure_names[asked], present);
    }
    r->store->data.measure = measure_names[r->from];
    if (asked != UNSET || strchr(present, ',') == NULL) {
        return MORTLAW_OK;
    }
    return reader_note(r, "mortality comes from %s; --from chooses among %s",
                       measure_names[r->from], present);
}

static mortlaw_status check_by(const reader *r) {
    for (const pair *by = r->options->by; by != NULL; by = by->next) {
        nearest guess = {.typed = by->name};
        for (size_t column = 0; column < table_width(&r->table, r->header_row); column++) {
            nearest_offer(&guess, header(r, column));
        }
        if (guess.distance > 0) {
            return BAD_INPUT(r->error, "%s has no column '%s' for --by; the nearest is '%s'",
                             r->table.name, by->name, guess.name);
        }
    }
    return MORTLAW_OK;
}

mortlaw_status reader_find_columns(reader *r) {
    const table *t = &r->table;
    if (table_rows(t) < 2) {
        return BAD_INPUT(r->error, "%s has no rows of data", t->name);
    }
    for (role each = ROLE_MU; each < ROLE_COUNT; each++) {
        r->column_of[each] = NO_COLUMN;
    }
    mortlaw_status status = check_by(r);
    status = status != MORTLAW_OK ? status : assign_columns(r);
    if (status != MORTLAW_OK) {
        return status;
    }
    if (r->column_of[ROLE_AGE] == NO_COLUMN) {
        return BAD_INPUT(r->error, "%s, line %zu: no column is named age", t->name,
                         table_line(t, r->header_row));
    }
    for (size_t row = r->header_row + 1; row < table_rows(t); row++) {
        if (table_width(t, row) > table_width(t, r->header_row)) {
            return BAD_CELL(r, row, table_width(t, row) - 1, "this cell has no header above it");
        }
    }
    return choose_measure(r);
}
