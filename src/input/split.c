/* Delimited text into a table, in place and in one pass. */
#include "base/error.h"
#include "input/table.h"

#include <string.h>

typedef struct cursor {
    char *at;
    size_t line;
} cursor;

static bool ends_cell(char c) {
    return c == ',' || c == '\n' || c == '\r' || c == '\0';
}

/* Removes the quotes of the cell at the cursor. Returns the end of its text, or NULL if the
 * closing quote is missing. */
static char *unquote(cursor *c) {
    char *end = c->at++;
    for (; *c->at != '\0'; c->at++) {
        if (*c->at == '"' && *++c->at != '"') {
            return end;
        }
        c->line += *c->at == '\n';
        *end++ = *c->at;
    }
    return NULL;
}

mortlaw_status table_split(table *t, char *text, size_t size, mortlaw_error *error) {
    if (memchr(text, '\0', size) != NULL) {
        return BAD_INPUT(error, "%s is not a text file in UTF-8", t->name);
    }
    t->text = text;
    cursor c = {text + (strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0), 1};
    size_t row_line = 1;
    for (char stop = '\n'; stop != '\0';) {
        c.at += strspn(c.at, " \t");
        char *start = c.at;
        char *end = *c.at == '"' ? unquote(&c) : c.at;
        if (end == NULL) {
            return BAD_INPUT(error, "%s, line %zu: a quote is never closed", t->name, row_line);
        }
        while (!ends_cell(*c.at)) {
            *end++ = *c.at++;
        }
        stop = *c.at;
        c.at += stop == '\r' && c.at[1] == '\n' ? 2 : 1;
        while (end > start && (end[-1] == ' ' || end[-1] == '\t')) {
            end--;
        }
        *end = '\0';
        if (!table_add_cell(t, (size_t)(start - text)) ||
            (stop != ',' && !table_end_row(t, row_line))) {
            return NO_MEMORY(error);
        }
        row_line = stop == ',' ? row_line : ++c.line;
    }
    return MORTLAW_OK;
}
