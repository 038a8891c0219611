/* Text for people: aligned tables, wrapped paragraphs and rounded numbers. */
#ifndef MORTLAW_OUTPUT_TERMINAL_H
#define MORTLAW_OUTPUT_TERMINAL_H

#include "output/text.h"

enum { TERMINAL_COLUMNS = 100 };

typedef struct terminal {
    text *out;
    bool has_colour;
    bool is_html; /* the same text, for a web page */
} terminal;

size_t terminal_width(const char *string, size_t length);

/* Each of these three takes what has been put in `content`, and leaves it empty. */
void terminal_heading(terminal t, text *content);
void terminal_paragraph(terminal t, text *content, size_t first_indent, size_t indent);

/* `content` has a line for each row, the header first, with a tab between cells. `alignment` has
 * an 'l' or an 'r' for each column. A line without a tab runs across all the columns. When the
 * rows are too wide, each first cell gets a line of its own. */
void terminal_table(terminal t, text *content, const char *alignment);

void terminal_title(terminal t, const char *title);

/* Each starts a new cell, and writes "-" for a value that is not finite. */
void cell_text(text *row, const char *value);
void cell_fixed(text *row, double value, int decimals);
void cell_digits(text *row, double value, int digits);
void cell_p(text *row, double p);

#endif
