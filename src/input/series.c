/* Turns each group of rows into a series of rates. */
#include "base/number.h"
#include "input/ages.h"

typedef struct draft {
    age_row *rows;
    size_t count;
    double *age;
    double *width;
    double *mu;
    double *deaths;
    double *exposure;
} draft;

static mortlaw_status read_values(const reader *r, const draft *d, role which, double *values) {
    size_t column = r->column_of[which];
    for (size_t i = 0; i < d->count; i++) {
        size_t row = d->rows[i].row;
        const char *cell = table_cell(&r->table, row, column);
        if (!number_parse(cell, &values[i])) {
            values[i] = NAN;
            if (!cell_is_missing(cell)) {
                return BAD_CELL(r, row, column, "'%.60s' is not a number", cell);
            }
        }
        if (values[i] < 0) {
            return BAD_CELL(r, row, column, "%.60s is negative", cell);
        }
        if (which == ROLE_QX && values[i] > 1) {
            return BAD_CELL(r, row, column, "%.60s is above 1, so it is no probability", cell);
        }
    }
    return MORTLAW_OK;
}

static mortlaw_status rates_from_counts(const reader *r, const draft *d) {
    mortlaw_status status = read_values(r, d, ROLE_DEATHS, d->deaths);
    status = status != MORTLAW_OK ? status : read_values(r, d, ROLE_EXPOSURE, d->exposure);
    for (size_t i = 0; i < d->count; i++) {
        d->mu[i] = d->exposure[i] > 0 ? d->deaths[i] / d->exposure[i] : NAN;
    }
    return status;
}

/* On entry, mu holds q. */
static void rates_from_probabilities(const draft *d) {
    for (size_t i = 0; i < d->count; i++) {
        d->width[i] = d->mu[i] == 1 ? INFINITY : d->width[i];
        d->mu[i] = isinf(d->width[i]) ? NAN : -log1p(-d->mu[i]) / d->width[i];
    }
}

/* On entry, mu holds lx. */
static mortlaw_status rates_from_survivors(const reader *r, const draft *d) {
    double fewest = INFINITY;
    for (size_t i = 0; i < d->count; i++) {
        double alive = d->mu[i];
        double next = i + 1 < d->count ? d->mu[i + 1] : 0;
        if (alive > fewest) {
            return BAD_CELL(r, d->rows[i].row, r->column_of[ROLE_LX],
                            "lx rises from %g to %g, but survivors cannot increase", fewest, alive);
        }
        fewest = fmin(fewest, alive);
        if (next == 0 && alive > 0) {
            d->width[i] = INFINITY;
        } else if (i + 1 < d->count) {
            d->width[i] = d->age[i + 1] - d->age[i];
        }
        d->mu[i] = next > 0 ? log(alive / next) / d->width[i] : NAN;
    }
    return MORTLAW_OK;
}

static mortlaw_status read_rates(const reader *r, const draft *d) {
    /* A life table marks its open interval by q = 1, whichever of its columns is used. */
    size_t last = d->count - 1;
    double last_q = 0;
    if (number_parse(table_cell(&r->table, d->rows[last].row, r->column_of[ROLE_QX]), &last_q) &&
        last_q == 1) {
        d->width[last] = INFINITY;
    }
    if (r->from == FROM_DEATHS) {
        return rates_from_counts(r, d);
    }
    mortlaw_status status = read_values(r, d, (role)r->from, d->mu);
    if (status == MORTLAW_OK && r->from == FROM_QX) {
        rates_from_probabilities(d);
    }
    return status == MORTLAW_OK && r->from == FROM_LX ? rates_from_survivors(r, d) : status;
}

static mortlaw_status note_series(const reader *r, mortlaw_series *series, const char *note) {
    const char **notes = arena_array(&r->store->memory, series->note_count + 1, sizeof *notes);
    if (note == NULL || notes == NULL) {
        return NO_MEMORY(r->error);
    }
    for (size_t i = 0; i < series->note_count; i++) {
        notes[i] = series->notes[i];
    }
    notes[series->note_count++] = note;
    series->notes = notes;
    return MORTLAW_OK;
}

static mortlaw_status read_intervals(const reader *r, const draft *d, mortlaw_series *series) {
    double first_gap = 0;
    size_t holes = ages_infer_widths(d->rows, d->count, &first_gap);
    for (size_t i = 0; i < d->count; i++) {
        d->age[i] = d->rows[i].start;
        d->width[i] = d->rows[i].width;
        if (i > 0 && d->width[i - 1] * (1 - 1e-6) > d->age[i] - d->age[i - 1]) {
            return BAD_CELL(r, d->rows[i].row, r->column_of[ROLE_AGE],
                            "age %g lies within the interval that starts at %g, on line %zu",
                            d->age[i], d->age[i - 1], table_line(&r->table, d->rows[i - 1].row));
        }
    }
    if (d->width[0] > 0 && fmod(d->age[0], d->width[0]) == d->width[0] / 2 &&
        d->age[0] != floor(d->age[0]) && r->options->age_at == AGE_AT_MID) {
        return note_series(r, series,
                           "ages are taken as the starts of intervals; if they are already "
                           "midpoints, use --age-at start");
    }
    if (holes == 0 || r->from == FROM_LX) {
        return MORTLAW_OK;
    }
    return note_series(r, series,
                       arena_printf(&r->store->memory,
                                    "no row starts at age %g%s; if the group before is that wide, "
                                    "write its age as a range",
                                    first_gap, holes > 1 ? ", and there are more gaps" : ""));
}

static void keep_chosen_ages(const reader *r, const draft *d, mortlaw_series *series) {
    range ages = r->options->has_ages ? r->options->ages : (range){0, INFINITY};
    size_t first = 0;
    while (first < d->count && d->age[first] < ages.first) {
        first++;
    }
    while (first + series->row_count < d->count && d->age[first + series->row_count] <= ages.last) {
        series->row_count++;
    }
    series->age = d->age + first;
    series->width = d->width + first;
    series->mu = d->mu + first;
    series->deaths = d->deaths == NULL ? NULL : d->deaths + first;
    series->exposure = d->exposure == NULL ? NULL : d->exposure + first;
}

static mortlaw_status build_one(const reader *r, const group *g, age_row *rows,
                                mortlaw_series *series) {
    arena *memory = &r->store->memory;
    size_t count = g->row_count;
    bool has_counts = r->from == FROM_DEATHS;
    double *block = arena_array(memory, (has_counts ? 5 : 3) * count, sizeof *block);
    const char **keys = arena_array(memory, r->store->data.key_count, sizeof *keys);
    if (block == NULL || keys == NULL) {
        return NO_MEMORY(r->error);
    }
    for (size_t key = 0; key < r->store->data.key_count; key++) {
        keys[key] = arena_copy(memory, g->keys[key]);
        if (keys[key] == NULL) {
            return NO_MEMORY(r->error);
        }
    }
    *series = (mortlaw_series){.size = sizeof *series, .keys = keys};
    draft d = {rows,
               count,
               block,
               block + count,
               block + 2 * count,
               has_counts ? block + 3 * count : NULL,
               has_counts ? block + 4 * count : NULL};
    mortlaw_status status = reader_ages(r, g, rows);
    status = status != MORTLAW_OK ? status : read_intervals(r, &d, series);
    status = status != MORTLAW_OK ? status : read_rates(r, &d);
    keep_chosen_ages(r, &d, series);
    return status;
}

mortlaw_status reader_build_series(reader *r) {
    data_store *store = r->store;
    mortlaw_series *series = arena_array(&store->memory, r->group_count, sizeof *series);
    const mortlaw_series **list = arena_array(&store->memory, r->group_count, sizeof(void *));
    age_row *rows = arena_array(&r->scratch, table_rows(&r->table), sizeof *rows);
    if (series == NULL || list == NULL || rows == NULL) {
        return NO_MEMORY(r->error);
    }
    size_t chosen_rows = 0;
    range present = {INFINITY, 0};
    for (size_t i = 0; i < r->group_count; i++) {
        mortlaw_status status = build_one(r, &r->groups[i], rows, &series[i]);
        if (status != MORTLAW_OK) {
            return status;
        }
        list[i] = &series[i];
        chosen_rows += series[i].row_count;
        present = (range){fmin(present.first, rows[0].start),
                          fmax(present.last, rows[r->groups[i].row_count - 1].start)};
    }
    store->data.series = list;
    store->data.series_count = r->group_count;
    if (chosen_rows == 0) {
        return BAD_INPUT(r->error, "--ages selects nothing: the ages of %s run from %g to %g",
                         store->data.name, present.first, present.last);
    }
    return MORTLAW_OK;
}
