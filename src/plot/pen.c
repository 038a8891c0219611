#include "plot/pen.h"

/* The colours are Okabe and Ito's, for colour-blind readers. Dashes and shapes survive in grey. */
static const pen PENS[PEN_COUNT] = {
    {.colour = "#0072b2", .dashes = "", .symbol = "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"},
    {.colour = "#d55e00", .dashes = "7 3", .symbol = "m0-3.8 3.5 6.2h-7z"},
    {.colour = "#009e73", .dashes = "2 2.5", .symbol = "m-2.7-2.7h5.4v5.4h-5.4z"},
    {.colour = "#cc79a7", .dashes = "9 3 2 3", .symbol = "m0-4 3.3 4-3.3 4-3.3-4z"},
};

const pen OBSERVED_PEN = {.colour = "#222", .symbol = "h.1", .is_dot = true};
const pen EXTRAPOLATED_PEN = {.colour = "#000", .fill_opacity = 0.08};
const pen RULE_PEN = {.colour = "#666", .dashes = "", .is_thin = true};

pen line_pen(size_t index) {
    return (pen){.colour = PENS[index].colour, .dashes = PENS[index].dashes};
}

pen symbol_pen(size_t index, bool is_hollow) {
    return (pen){
        .colour = PENS[index].colour, .symbol = PENS[index].symbol, .is_hollow = is_hollow};
}

pen band_pen(size_t index) {
    return (pen){.colour = PENS[index].colour, .fill_opacity = 0.2};
}

void path_start_line(text *out, pen look) {
    text_printf(out, "<path fill='none' stroke='%s' stroke-width='%s' ", look.colour,
                look.is_thin ? "0.9" : "1.8");
    if (*look.dashes != '\0') {
        text_printf(out, "stroke-dasharray='%s' ", look.dashes);
    }
    text_add(out, look.is_faint ? "stroke-opacity='0.55' d='" : "d='");
}

void path_start_symbols(text *out, pen look) {
    text_printf(out, "<path fill='%s' stroke='%s' stroke-width='%s' stroke-linecap='round' d='",
                look.is_hollow ? "#fff" : look.colour, look.colour, look.is_dot ? "4" : "1.2");
}

void path_start_fill(text *out, pen look) {
    text_printf(out, "<path fill='%s' fill-opacity='%g' d='", look.colour, look.fill_opacity);
}

void path_end(text *out) {
    text_add(out, "'/>");
}
