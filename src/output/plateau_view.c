#include "output/fit_fields.h"

static void csv(writer *w, const page *p) {
    for (size_t i = 0; i < p->result->fit_count; i++) {
        const mortlaw_fit *fit = p->result->fits[i];
        write_row_start(w);
        write_keys(w, p);
        write_text(w, "law", fit->law->name);
        write_text(w, "status", status_name(fit->status));
        write_landmarks(w, fit);
        write_scores(w, fit);
        write_sample_columns(w, p->result);
        write_text(w, "message", fit->message);
        write_row_end(w);
    }
}

static void detail(terminal t, const page *p) {
    show_series_heading(t, p);
    show_messages(t, p->result);
    show_landmarks(t, p);
}

static void line_header(text *row, const page *p) {
    text_printf(row, "\tlaw\trank\tweight\todv (%g%%)\toda\tlar_peak\tplateau\tlevel",
                100 * p->result->level);
}

static void line(text *row, const page *p) {
    const mortlaw_fit *fit = best_decelerating(p->result);
    if (fit == NULL) {
        cell_text(row, p->result->best == NULL ? "no fit" : "none decelerates");
        return;
    }
    text_printf(row, "\t%s\t%zu", fit->law->name, fit->rank);
    cell_fixed(row, fit->weight, 2);
    cell_age_with_interval(row, fit->odv);
    cell_age(row, fit->oda);
    cell_age(row, fit->lar_peak);
    cell_age(row, fit->plateau);
    cell_digits(row, fit->plateau_level->estimate, 3);
}

const view plateau_view = {
    .json = write_fits_json,
    .csv = csv,
    .detail = detail,
    .line = line,
    .line_header = line_header,
    .line_alignment = "llrrllllr",
    .line_legend = "Each line shows the best law that decelerates; at a rank above 1, one that "
                   "does not fits better. For every law, add --detail or --format csv. odv: the "
                   "deceleration age, where mortality rises fastest. oda: where its acceleration "
                   "peaks. lar_peak: where its relative rise peaks. plateau: where it nears its "
                   "level. * extrapolated beyond the fitted ages. - none.",
};
