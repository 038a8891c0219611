#include "plot/chart.h"
#include "plot/panels.h"

#include <math.h>
#include <stdlib.h>

void residual_panel(const panel *p) {
    const mortlaw_result *result = p->page->result;
    const pen usual_pen = {.colour = band_pen(0).colour, .fill_opacity = 0.1};
    size_t count = result->best == NULL ? 0 : result->row_count;
    double *residuals = calloc(count + 1, sizeof *residuals);
    if (residuals == NULL) {
        p->out->is_incomplete = true;
        return;
    }
    char words[2][TITLE_SIZE];
    chart c = {.title = panel_title(words[0], "Residuals", p->series_name),
               .empty_note = "No residuals to show",
               .x.title = with_unit(words[1], "Age", p->age_unit, 1),
               .y.title = "Residual (standard errors)"};
    for (size_t i = 0; i < count; i++) {
        residuals[i] = mortlaw_fit_standardised_residual(result->best, i);
        axis_cover(&c.x, result->exact_age[i]);
        double reach = isnan(residuals[i]) ? NAN : fmax(fabs(residuals[i]), 2.5);
        axis_cover(&c.y, reach);
        axis_cover(&c.y, -reach);
    }
    if (c.y.has_values) {
        chart_key(&c, OBSERVED_PEN, result->best->law->name);
        chart_key(&c, usual_pen, "within 2 standard errors");
    }
    chart_open(&c, p->out);
    if (c.y.has_values) {
        range all = {-INFINITY, INFINITY};
        draw_box(&c, usual_pen, all, (range){-2, 2});
        draw_segment(&c, RULE_PEN, all, (range){0, 0});
        draw_symbols(&c, OBSERVED_PEN, result->exact_age, residuals, count);
    }
    chart_close(&c);
    free(residuals);
}
