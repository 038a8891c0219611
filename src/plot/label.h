/* Words on a chart. SVG cannot wrap or measure text, so widths are estimated on the wide side. */
#ifndef MORTLAW_PLOT_LABEL_H
#define MORTLAW_PLOT_LABEL_H

#include "output/text.h"

enum { FONT_SIZE = 13 };

double label_width(const char *words);

/* Words wider than `room` lose their middle, since names tend to differ at an end. */
void label_draw(text *out, double x, double y, const char *attributes, const char *words,
                double room);

#endif
