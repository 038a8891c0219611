/* How things are drawn, and the paths that they are drawn with. */
#ifndef MORTLAW_PLOT_PEN_H
#define MORTLAW_PLOT_PEN_H

#include "output/text.h"

enum { PEN_COUNT = 4 };

/* A pen may have any of a line, a symbol and a fill. */
typedef struct pen {
    const char *colour;
    const char *dashes; /* "" for a solid line */
    const char *symbol; /* a path, relative to its centre */
    bool is_dot;        /* the symbol is only the round end of a stroke, which takes few bytes */
    bool is_hollow;
    bool is_thin;
    bool is_faint;
    double fill_opacity;
} pen;

extern const pen OBSERVED_PEN;
extern const pen EXTRAPOLATED_PEN;
extern const pen RULE_PEN;

/* For each of PEN_COUNT things that must be told apart. */
pen line_pen(size_t index);
pen symbol_pen(size_t index, bool is_hollow);
pen band_pen(size_t index);

/* Each starts a path, whose data the caller adds before ending it. */
void path_start_line(text *out, pen look);
void path_start_symbols(text *out, pen look);
void path_start_fill(text *out, pen look);
void path_end(text *out);

#endif
