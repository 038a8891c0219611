#include "output/view.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct curve_row {
    double age;
    double width;
    double exact_age;
    double observed;
    double fitted;
    double qx;
    double standardised_residual;
    bool extrapolated;
    mortlaw_point point;
} curve_row;

static size_t row_count(const page *p) {
    return p->ages == NULL ? p->result->row_count : p->age_count;
}

static void warn_once_of_negative(const page *p, const mortlaw_fit *fit) {
    char warning[96];
    snprintf(warning, sizeof warning, "the hazard of %s goes negative within the requested ages\n",
             fit->law->name);
    if (strstr(text_string(p->warnings), warning) == NULL) {
        text_add(p->warnings, warning);
    }
}

static curve_row row_at(const page *p, const mortlaw_fit *fit, size_t index) {
    const mortlaw_result *result = p->result;
    size_t fitted = result->row_count;
    curve_row row = {.observed = NAN,
                     .fitted = NAN,
                     .standardised_residual = NAN,
                     .point.size = sizeof row.point};
    if (p->ages == NULL) {
        row.age = result->age[index];
        row.width = result->width[index];
        row.exact_age = result->exact_age[index];
    } else {
        double age = row.age = row.exact_age = p->ages[index];
        index = 0;
        while (index < fitted && result->exact_age[index] != age) {
            index++;
        }
        row.extrapolated =
            fitted > 0 && (age < result->exact_age[0] || age > result->exact_age[fitted - 1]);
    }
    if (index < fitted) {
        row.observed = result->observed[index];
        row.fitted = mortlaw_fit_rate(fit, index);
        row.standardised_residual = mortlaw_fit_standardised_residual(fit, index);
    }
    mortlaw_fit_point(fit, row.exact_age, &row.point, NULL);
    row.qx = mortlaw_fit_dying(fit, row.age, row.width > 0 ? row.width : 1);
    if (row.point.mu < 0) {
        warn_once_of_negative(p, fit);
    }
    return row;
}

static void write_row(writer *w, const curve_row *row) {
    write_number(w, "age", row->age);
    write_number(w, "width", row->width);
    write_number(w, "exact_age", row->exact_age);
    write_number(w, "observed", row->observed);
    write_number(w, "mu", row->point.mu);
    write_number(w, "mu_lower", row->point.mu_lower);
    write_number(w, "mu_upper", row->point.mu_upper);
    write_number(w, "fitted", row->fitted);
    write_number(w, "residual", row->observed - row->fitted);
    write_number(w, "standardised_residual", row->standardised_residual);
    write_number(w, "velocity", row->point.velocity);
    write_number(w, "acceleration", row->point.acceleration);
    write_number(w, "lar", row->point.lar);
    write_number(w, "cumulative_hazard", row->point.cumulative_hazard);
    write_number(w, "survival", row->point.survival);
    write_number(w, "qx", row->qx);
    write_flag(w, "extrapolated", row->extrapolated);
}

static void write_law(writer *w, const mortlaw_fit *fit) {
    write_text(w, "law", fit->law->name);
    write_text(w, "status", status_name(fit->status));
}

static void write_rows(writer *w, const page *p, const mortlaw_fit *fit) {
    for (size_t i = 0; i < row_count(p); i++) {
        curve_row row = row_at(p, fit, i);
        write_row_start(w);
        if (w->format == FORMAT_CSV) {
            write_keys(w, p);
            write_law(w, fit);
        }
        write_row(w, &row);
        write_row_end(w);
    }
}

static void json(writer *w, const page *p) {
    write_series_facts(w, p);
    write_open(w, "fits", '[');
    for (size_t i = 0; i < p->result->fit_count; i++) {
        write_row_start(w);
        write_law(w, p->result->fits[i]);
        write_text(w, "message", p->result->fits[i]->message);
        write_open(w, "rows", '[');
        write_rows(w, p, p->result->fits[i]);
        write_close(w, ']');
        write_row_end(w);
    }
    write_close(w, ']');
}

static void csv(writer *w, const page *p) {
    for (size_t i = 0; i < p->result->fit_count; i++) {
        write_rows(w, p, p->result->fits[i]);
    }
}

static void show_curve(terminal t, const page *p, const mortlaw_fit *fit) {
    text rows = {0};
    text_add(&rows, "at age\tobserved\tmu\tlower\tupper\tz\tvelocity\taccel.\tlar\tH\tqx\n");
    bool extrapolates = false;
    for (size_t i = 0; i < row_count(p); i++) {
        curve_row row = row_at(p, fit, i);
        const mortlaw_point *point = &row.point;
        text_printf(&rows, "%g%s", row.exact_age, row.extrapolated ? "*" : "");
        cell_digits(&rows, row.observed, 4);
        cell_digits(&rows, point->mu, 4);
        cell_digits(&rows, point->mu_lower, 3);
        cell_digits(&rows, point->mu_upper, 3);
        cell_fixed(&rows, row.standardised_residual, 1);
        cell_digits(&rows, point->velocity, 3);
        cell_digits(&rows, point->acceleration, 3);
        cell_digits(&rows, point->lar, 3);
        cell_digits(&rows, point->cumulative_hazard, 4);
        cell_digits(&rows, row.qx, 3);
        text_add(&rows, "\n");
        extrapolates = extrapolates || row.extrapolated;
    }
    text_printf(&rows,
                "z: the standardised residual. H: the cumulative hazard. qx: the chance of dying "
                "in the interval, or within a year.%s\n",
                extrapolates ? " * extrapolated beyond the fitted ages." : "");
    terminal_title(t, fit->law->name);
    terminal_table(t, &rows, "lrrrrrrrrrr");
}

static void detail(terminal t, const page *p) {
    show_series_heading(t, p);
    show_messages(t, p->result);
    const mortlaw_fit *fit = NULL;
    for (size_t place = 0; (fit = fit_in_place(p->result, place)) != NULL; place++) {
        if (fit->status == MORTLAW_FIT_OK || fit->status == MORTLAW_FIT_BOUNDARY) {
            show_curve(t, p, fit);
        }
    }
}

const view curve_view = {.json = json, .csv = csv, .detail = detail};
