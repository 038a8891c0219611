/* Delimited text into a table, in place and in one pass. libcsv copies each cell and reports
 * neither lines nor positions, which messages and aligned columns need. */
#include "base/error.h"
#include "table/table.h"

typedef struct cursor {
    char *at;
    size_t line;
    char separator;
    bool may_end_cell[256];
} cursor;

static bool is_blank(const cursor *c, char byte) {
    return byte == ' ' || (byte == '\t' && c->separator != '\t');
}

/* Removes the quotes of the cell at the cursor. Returns the end of its text, or NULL if the
 * closing quote is missing. */
static char *unquote(cursor *c) {
    char *end = c->at++;
    for (; *c->at != '\0'; c->at++) {
        if (*c->at == '"' && *++c->at != '"') {
            return end;
        }
        c->line += *c->at == '\n' || (*c->at == '\r' && c->at[1] != '\n');
        *end++ = *c->at;
    }
    return NULL;
}

static bool ends_cell(const cursor *c, const char *at) {
    return c->may_end_cell[(unsigned char)*at] &&
           !(*at == ' ' && c->separator == BY_WIDE_BLANKS && !is_blank(c, at[1]));
}

/* Returns the cell's text and sets `stop` to the byte that ended it; NULL for an open quote. */
static char *take_cell(cursor *c, char *stop) {
    while (is_blank(c, *c->at)) {
        c->at++;
    }
    c->at += c->at[0] == '=' && c->at[1] == '"'; /* ="1-4" keeps a spreadsheet from making a date */
    char *start = c->at;
    char *end = *c->at == '"' ? unquote(c) : c->at;
    if (end == NULL) {
        return NULL;
    }
    char *at = c->at;
    while (!ends_cell(c, at)) {
        *end++ = *at++;
    }
    c->at = at;
    *stop = *c->at;
    c->at += *stop == '\r' && c->at[1] == '\n' ? 2 : 1;
    while (end > start && is_blank(c, end[-1])) {
        end--;
    }
    *end = '\0';
    while (*start == ' ') {
        start++;
    }
    return start;
}

mortlaw_status table_split_from(table *t, char *start, size_t line, char separator,
                                mortlaw_error *error) {
    cursor c = {start, line, separator, {['\0'] = true, ['\n'] = true, ['\r'] = true}};
    if (is_by_blanks(separator)) {
        c.may_end_cell[' '] = c.may_end_cell['\t'] = true;
    } else {
        c.may_end_cell[(unsigned char)separator] = true;
    }
    size_t row_line = line;
    const char *row_start = start;
    mortlaw_status status = MORTLAW_OK;
    for (char stop = '\n'; stop != '\0' && status == MORTLAW_OK;) {
        const char *cell = take_cell(&c, &stop);
        if (cell == NULL) {
            return BAD_INPUT(error, "%s, line %zu: a quote is never closed", t->name, row_line);
        }
        if (c.at - row_start > LONGEST_LINE) {
            return BAD_INPUT(error, "%s, line %zu: longer than the limit of %d MiB", t->name,
                             row_line, LONGEST_LINE >> 20);
        }
        status = table_add_cell(t, (size_t)(cell - t->text), row_line, error);
        if (status == MORTLAW_OK && (stop == '\n' || stop == '\r' || stop == '\0')) {
            status = table_end_row(t, row_line, error);
            row_line = ++c.line;
            row_start = c.at;
        }
    }
    return status;
}

mortlaw_status table_split(table *t, char *text, char separator, mortlaw_error *error) {
    t->text = text;
    return table_split_from(t, text, 1, separator, error);
}
