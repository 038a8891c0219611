/* Text for HTML and SVG. Whatever may come from a user goes in through these. */
#ifndef MORTLAW_OUTPUT_MARKUP_H
#define MORTLAW_OUTPUT_MARKUP_H

#include "output/text.h"

/* Safe between tags and in a quoted attribute. */
void markup_add(text *out, const char *string);

/* Each of these two takes what has been put in `content`, and leaves it empty. */
void markup_element(text *out, const char *tag, text *content);

/* `content` and `alignment` are those of terminal_table. */
void markup_table(text *out, text *content, const char *alignment);

/* The cells of one line of such a table, each as an element `tag`. */
void markup_cells(text *out, const char *tag, const char *line, const char *alignment);

#endif
