#include "plot/chart.h"
#include "plot/overview.h"
#include "plot/panels.h"

#include <math.h>

/* Blue where fewer died than the law says, and orange where more did. */
static const struct {
    double below;
    const char *colour;
    const char *words;
} SHADES[] = {{-3, "#08457e", "< \u22123"}, {-2, "#4b94c9", "< \u22122"},
              {-1, "#bcd9ec", "< \u22121"}, {1, "#f1f1f1", "\u00b11"},
              {2, "#fdd0a2", "> 1"},        {3, "#ee8a33", "> 2"},
              {INFINITY, "#9c3a00", "> 3"}};

static pen shade_pen(size_t shade) {
    return (pen){.colour = SHADES[shade].colour, .fill_opacity = 1};
}

static size_t shade_of(double residual) {
    size_t shade = 0;
    while (shade < COUNT_OF(SHADES) && !(residual < SHADES[shade].below)) {
        shade++;
    }
    return shade;
}

/* A series is a stripe of that `thickness`, across its year or its row. */
static void draw_cells(const chart *c, const sketch *first, const sketch *end, double thickness) {
    bool is_in_rows = c->y.names != NULL;
    text_add(c->out, "<g shape-rendering='crispEdges'>");
    for (size_t shade = 0; shade < COUNT_OF(SHADES); shade++) {
        path_start_fill(c->out, shade_pen(shade));
        for (const sketch *s = first; s < end; s++) {
            double middle = is_in_rows ? (double)(s - first) : s->year;
            range stripe = {middle - thickness / 2, middle + thickness / 2};
            for (const residual_cell *cell = s->cells; cell < s->cells + s->cell_count; cell++) {
                range x = is_in_rows ? cell->ages : stripe;
                range y = is_in_rows ? stripe : cell->ages;
                if (shade_of(cell->residual) == shade) {
                    text_printf(c->out, "M%.1f %.1fH%.1fV%.1fH%.1fz", chart_x(c, x.first),
                                chart_y(c, y.first), chart_x(c, x.last), chart_y(c, y.last),
                                chart_x(c, x.first));
                }
            }
        }
        path_end(c->out);
    }
    text_add(c->out, "</g>");
}

/* The least gap between years, so that five-year periods touch and a missing year shows. */
static double year_step(const overview *o) {
    double step = INFINITY;
    for (size_t i = 1; i < o->count; i++) {
        double gap = fabs(o->sketches[i].year - o->sketches[i - 1].year);
        step = gap > 0 ? fmin(step, gap) : step;
    }
    return isfinite(step) ? step : 1;
}

void heat_map_panels(text *out, const overview *o) {
    char words[2][TITLE_SIZE];
    double step = o->year_title != NULL ? year_step(o) : 0.9;
    axis ages = {.title = with_unit(words[0], "Age", o->age_unit, 1), .is_tight = true};
    axis years = {.title = o->year_title, .is_tight = true, .is_whole = true};
    for (const sketch *s = o->sketches; s < o->sketches + o->count; s++) {
        axis_cover(&years, s->year - step / 2);
        axis_cover(&years, s->year + step / 2);
        if (s->cell_count > 0) {
            axis_cover(&ages, s->cells[0].ages.first);
            axis_cover(&ages, s->cells[s->cell_count - 1].ages.last);
        }
    }
    for (size_t first = 0, end = 0; first < o->count; first = end) {
        const char *names[ROWS_IN_PANEL];
        bool has_years = o->year_title != NULL;
        end = has_years ? group_end(o, first) : first + name_rows(o, first, names);
        chart c = {.title = panel_title(words[1], "Residuals in standard errors",
                                        has_years ? o->sketches[first].group : ""),
                   .x = has_years ? years : ages,
                   .y = has_years ? ages : (axis){.names = names, .name_count = end - first}};
        for (size_t shade = 0; shade < COUNT_OF(SHADES); shade++) {
            chart_key(&c, shade_pen(shade), SHADES[shade].words);
        }
        chart_open(&c, out);
        draw_cells(&c, &o->sketches[first], &o->sketches[end], step);
        chart_close(&c);
    }
}
