#include "plot/chart.h"

#include <math.h>

static void add_point(const chart *c, char verb, double x, double y) {
    text_printf(c->out, "%c%.1f %.1f", verb, chart_x(c, x), chart_y(c, y));
}

static bool can_show(const chart *c, double x, double y) {
    return axis_can_show(&c->x, x) && axis_can_show(&c->y, y);
}

void draw_line(const chart *c, pen look, const double *x, const double *y, size_t count) {
    path_start_line(c->out, look);
    for (size_t i = 0; i < count; i++) {
        if (can_show(c, x[i], y[i])) {
            add_point(c, i > 0 && can_show(c, x[i - 1], y[i - 1]) ? ' ' : 'M', x[i], y[i]);
        }
    }
    path_end(c->out);
}

void draw_symbols(const chart *c, pen look, const double *x, const double *y, size_t count) {
    path_start_symbols(c->out, look);
    for (size_t i = 0; i < count; i++) {
        if (can_show(c, x[i], y[i])) {
            add_point(c, 'M', x[i], y[i]);
            text_add(c->out, look.symbol);
        }
    }
    path_end(c->out);
}

void draw_band(const chart *c, pen look, const double *x, const double *low, const double *high,
               size_t count) {
    path_start_fill(c->out, look);
    for (size_t first = 0, end = 0; first < count; first = end + 1) {
        for (end = first; end < count && !isnan(low[end]) && !isnan(high[end]); end++) {
            add_point(c, end == first ? 'M' : ' ', x[end], high[end]);
        }
        for (size_t i = end; i > first; i--) {
            add_point(c, ' ', x[i - 1], low[i - 1]);
        }
    }
    path_end(c->out);
}

void draw_segment(const chart *c, pen look, range x, range y) {
    if (!isnan(x.first) && !isnan(x.last) && !isnan(y.first) && !isnan(y.last)) {
        path_start_line(c->out, look);
        add_point(c, 'M', x.first, y.first);
        add_point(c, ' ', x.last, y.last);
        path_end(c->out);
    }
}

void draw_box(const chart *c, pen look, range x, range y) {
    draw_band(c, look, (double[]){x.first, x.last}, (double[]){y.first, y.first},
              (double[]){y.last, y.last}, 2);
}
