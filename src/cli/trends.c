#include "cli/trends.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>

bool trends_init(trends *t, const summary *groups) {
    *t = (trends){.groups = groups};
    if (groups->year_key == SIZE_MAX) {
        return true;
    }
    t->points = calloc(groups->data->series_count, sizeof *t->points);
    t->items = calloc(groups->data->series_count, sizeof *t->items);
    return t->points != NULL && t->items != NULL;
}

void trends_free(trends *t) {
    free(t->points);
    free(t->items);
}

void trends_note(trends *t, size_t index, const mortlaw_result *result) {
    if (t->points == NULL) {
        return;
    }
    const mortlaw_landmark *odv = result->deceleration->averaged_odv;
    t->points[index] = (trend_point){odv->estimate, odv->extrapolated, shows_deceleration(result)};
}

bool trends_fit(trends *t, const mortlaw_options *options) {
    if (t->points == NULL) {
        return true;
    }
    const summary *groups = t->groups;
    size_t total = groups->data->series_count;
    double *years = calloc(2 * total, sizeof *years);
    double *ages = years == NULL ? NULL : years + total;
    trend open = {0};
    for (size_t i = 0; i < total && years != NULL; i++) {
        const mortlaw_series *series = groups->order[i];
        const trend_point *point = &t->points[groups->indices[i]];
        years[open.years] = NAN;
        number_scan(series->keys[groups->year_key], &years[open.years]);
        ages[open.years++] = point->age;
        open.years_extrapolated += point->is_extrapolated;
        open.years_without_evidence += !isnan(point->age) && !point->is_shown;
        if (i + 1 == total || summary_compare_groups(groups, series, groups->order[i + 1]) != 0) {
            open.first = series;
            open.line.size = sizeof open.line;
            mortlaw_trend_fit(years, ages, open.years, options, &open.line, NULL);
            t->items[t->count++] = open;
            open = (trend){0};
        }
    }
    free(years);
    return ages != NULL;
}

void trends_write(const trends *t, writer *w) {
    const mortlaw_data *data = t->groups->data;
    write_open(w, "trends", '[');
    for (const trend *item = t->items; item < t->items + t->count; item++) {
        write_row_start(w);
        write_open(w, "key", '{');
        for (size_t key = 0; key < data->key_count; key++) {
            if (key != t->groups->year_key) {
                write_key(w, data->key_names[key], item->first->keys[key]);
            }
        }
        write_close(w, '}');
        write_number(w, "estimate", item->line.estimate);
        write_number(w, "se", item->line.se);
        write_number(w, "lower", item->line.lower);
        write_number(w, "upper", item->line.upper);
        write_number(w, "p", item->line.p);
        write_number(w, "years", (double)item->years);
        write_number(w, "years_used", (double)item->line.years_used);
        write_number(w, "years_extrapolated", (double)item->years_extrapolated);
        write_number(w, "years_without_evidence", (double)item->years_without_evidence);
        write_row_end(w);
    }
    write_close(w, ']');
}

void trend_in_words(const trends *t, size_t index, text *out) {
    const trend *item = &t->items[index];
    const mortlaw_trend *line = &item->line;
    text_add(out, t->groups->data->key_count > 1 ? "Trend for " : "Trend");
    add_key_label(out, t->groups->data, item->first, t->groups->year_key);
    if (isnan(line->estimate)) {
        text_printf(out, ": none, as only %zu of %zu years have a deceleration age.",
                    line->years_used, item->years);
        return;
    }
    text_printf(out,
                ": the deceleration age moves by %+.1f years a decade (%+.1f to %+.1f), over the "
                "%zu of %zu years that have one.",
                line->estimate, line->lower, line->upper, line->years_used, item->years);
    if (item->years_extrapolated + item->years_without_evidence > 0) {
        text_printf(out, " Of those, %zu are extrapolated and %zu show no deceleration.",
                    item->years_extrapolated, item->years_without_evidence);
    }
}
