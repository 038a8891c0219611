#include "plot/label.h"

#include "base/utf8.h"
#include "output/markup.h"

#include <string.h>

static const char ELLIPSIS[] = "\u2026";

/* Moves past one character, and gives its width. */
static double advance(const char **at) {
    uint32_t c = 0;
    *at += utf8_next(*at, &c);
    bool is_ascii = c < 0x80;
    double ems = c >= 0x2E80                                        ? 1.25
                 : !is_ascii                                        ? 0.85
                 : strchr("mwMW%@", (int)c) != NULL                 ? 1
                 : strchr(" .,:;'!()-/fijlrt", (int)c) != NULL      ? 0.33
                 : (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') ? 0.57
                                                                    : 0.78;
    return ems * FONT_SIZE;
}

double label_width(const char *words) {
    double width = 0;
    while (*words != '\0') {
        width += advance(&words);
    }
    return width;
}

static void add_shortened(text *out, const char *words, double room) {
    double total = label_width(words);
    double kept = (room - FONT_SIZE) / 2; /* at each end */
    double passed = 0;
    bool is_cut = false;
    while (*words != '\0') {
        const char *start = words;
        double before = passed;
        passed += advance(&words);
        if (total <= room || passed <= kept || total - before <= kept) {
            text_add_bytes(out, start, (size_t)(words - start));
        } else if (!is_cut) {
            text_add(out, ELLIPSIS);
            is_cut = true;
        }
    }
}

void label_draw(text *out, double x, double y, const char *attributes, const char *words,
                double room) {
    text shown = {0};
    add_shortened(&shown, words, room);
    text_printf(out, "<text x='%.0f' y='%.0f'%s>", x, y, attributes);
    markup_add(out, text_string(&shown));
    text_add(out, "</text>");
    text_free(&shown);
}
