#include "plot/chart.h"
#include "plot/panels.h"

#include <math.h>
#include <stdlib.h>

typedef enum column { SURVIVORS, RATES, DEATHS, EXPECTANCY } column;

/* Rates and deaths belong to the middle of an interval, so the open one has neither. */
static void fill(const mortlaw_life_table *table, column shown, double *x, double *y) {
    for (size_t i = 0; i < table->row_count; i++) {
        double width = table->width[i];
        bool is_of_interval = shown == RATES || shown == DEATHS;
        x[i] = table->age[i] + (is_of_interval ? width / 2 : 0);
        y[i] = (double[]){100 * table->lx[i] / table->lx[0], table->mx[i],
                          100 * table->dx[i] / table->lx[0] / width, table->ex[i]}[shown];
        y[i] = isfinite(x[i]) ? y[i] : NAN;
    }
}

static void draw_column(const panel *p, const mortlaw_life_table *const *tables,
                        const char *const *names, size_t count, column shown, double *x,
                        double *y) {
    static const char *const subjects[] = {"Survivors", "Death rates", "Deaths", "Life expectancy"};
    static const char *const quantities[] = {"", "mx, log scale", "% of all lives", "ex"};
    char words[3][TITLE_SIZE];
    chart c = {.title = panel_title(words[0], subjects[shown], p->series_name),
               .empty_note = count > 0 ? "The table is not closed" : "No table",
               .x.title = with_unit(words[1], "Age", p->age_unit, 1),
               .y.is_log = shown == RATES};
    c.y.title = shown == SURVIVORS ? "lx (% of the first age)"
                                   : with_unit(words[2], quantities[shown], p->age_unit,
                                               shown == EXPECTANCY ? 1 : -1);
    for (size_t t = 0; t < count; t++) {
        fill(tables[t], shown, x, y);
        for (size_t i = 0; i < tables[t]->row_count; i++) {
            axis_cover(&c.x, x[i]);
            axis_cover(&c.y, y[i]);
        }
        if (names[t] != NULL) {
            chart_key(&c, line_pen(t), names[t]);
        }
    }
    axis_cover(&c.y, c.y.has_values ? 0 : NAN);
    chart_open(&c, p->out);
    for (size_t t = count; t-- > 0;) {
        fill(tables[t], shown, x, y);
        draw_line(&c, line_pen(t), x, y, tables[t]->row_count);
    }
    chart_close(&c);
}

void life_table_panels(const panel *p, const mortlaw_life_table *const *tables,
                       const char *const *names, size_t table_count, size_t panel_count) {
    size_t longest = 1;
    for (size_t t = 0; t < table_count; t++) {
        longest = tables[t]->row_count > longest ? tables[t]->row_count : longest;
    }
    double *values = calloc(2 * longest, sizeof *values);
    p->out->is_incomplete = p->out->is_incomplete || values == NULL;
    for (column shown = 0; shown <= EXPECTANCY && shown < panel_count && values != NULL; shown++) {
        draw_column(p, tables, names, table_count, shown, values, values + longest);
    }
    free(values);
}
