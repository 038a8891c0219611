#include "output/fit_fields.h"

static void csv(writer *w, const page *p) {
    for (size_t i = 0; i < p->result->fit_count; i++) {
        const mortlaw_fit *fit = p->result->fits[i];
        write_row_start(w);
        write_keys(w, p);
        write_text(w, "law", fit->law->name);
        write_text(w, "status", status_name(fit->status));
        write_landmarks(w, fit);
        if (p->result->deceleration != NULL) {
            write_deceleration(w, p->result->deceleration);
        }
        write_scores(w, fit);
        write_sample_columns(w, p->result);
        write_text(w, "message", fit->message);
        write_row_end(w);
    }
}

static void detail(terminal t, const page *p) {
    show_series_heading(t, p);
    if (p->result->deceleration != NULL) {
        text words = {0};
        add_deceleration_in_words(&words, p->result);
        text_add(t.out, "\n");
        terminal_paragraph(t, &words, 0, 0);
    }
    show_landmarks(t, p);
    show_messages(t, p->result);
}

static void line_header(text *row, const page *p) {
    text_printf(row, "\tp\tdeceleration\taveraged odv (%g%%)\twt\tlar\tlaw\todv\tplateau",
                100 * p->result->level);
}

static void line(text *row, const page *p) {
    const mortlaw_deceleration *found = p->result->deceleration;
    cell_p(row, found->p);
    cell_text(row, deceleration_finding(p->result));
    cell_age_with_interval(row, found->averaged_odv);
    cell_fixed(row, found->support, 2);
    cell_digits(row, found->smoothed_lar_peak, 4);
    const mortlaw_fit *fit = best_decelerating(p->result);
    cell_text(row, fit == NULL ? "-" : fit->law->name);
    if (fit != NULL) {
        cell_age(row, fit->odv);
        cell_age(row, fit->plateau);
    }
}

const view plateau_view = {
    .json = write_fits_json,
    .csv = csv,
    .detail = detail,
    .line = line,
    .line_header = line_header,
    .line_alignment = "lrllrrlll",
    .line_legend =
        "p: the test of logistic against Makeham. odv: the deceleration age, where "
        "mortality rises fastest, averaged over the core laws that have one; wt is their "
        "weight. lar: the smoothed peak of the observed ageing rate. law: the best that "
        "has an odv, and the age at which it nears its plateau. * extrapolated beyond the "
        "fitted ages. For every law and its intervals, add --detail or --format csv.",
};
