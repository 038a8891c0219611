#include "output/markup.h"

#include <string.h>

static void add_escaped(text *out, const char *string, size_t length) {
    text raw = {0};
    text printable = {0};
    text_add_bytes(&raw, string, length);
    text_add_printable(&printable, text_string(&raw));
    for (const char *at = text_string(&printable); *at != '\0'; at++) {
        if (strchr("<>&\"'", *at) != NULL) {
            text_printf(out, "&#%d;", *at);
        } else if (strncmp(at, "\uFFFE", 3) == 0 || strncmp(at, "\uFFFF", 3) == 0) {
            text_add(out, "?"); /* XML has no way to write these two */
            at += 2;
        } else {
            text_add_bytes(out, at, 1);
        }
    }
    out->is_incomplete = out->is_incomplete || raw.is_incomplete || printable.is_incomplete;
    text_free(&raw);
    text_free(&printable);
}

void markup_add(text *out, const char *string) {
    add_escaped(out, string, strlen(string));
}

static void use_up(text *out, text *content) {
    out->is_incomplete = out->is_incomplete || content->is_incomplete;
    text_free(content);
}

void markup_element(text *out, const char *tag, text *content) {
    text_printf(out, "<%s>", tag);
    markup_add(out, text_string(content));
    text_printf(out, "</%s>\n", tag);
    use_up(out, content);
}

/* HTML lets the end tags of cells and rows be left out, which keeps a long report small. */
void markup_cells(text *out, const char *tag, const char *line, const char *alignment) {
    for (; *alignment != '\0'; alignment++) {
        size_t length = strcspn(line, "\t\n");
        text_printf(out, *alignment == 'l' ? "<%s class=l>" : "<%s>", tag);
        add_escaped(out, line, length);
        line += length + (line[length] == '\t');
    }
}

void markup_table(text *out, text *content, const char *alignment) {
    const char *first = text_string(content);
    text_add(out, "<div class=wide><table>");
    for (const char *line = first; *line != '\0';) {
        size_t length = strcspn(line, "\n");
        text_add(out, "<tr>");
        if (strcspn(line, "\t\n") == length) {
            text_printf(out, "<td class=across colspan=%zu>", strlen(alignment));
            add_escaped(out, line, length);
        } else {
            markup_cells(out, line == first ? "th" : "td", line, alignment);
        }
        line += length + (line[length] == '\n');
    }
    text_add(out, "</table></div>\n");
    use_up(out, content);
}
