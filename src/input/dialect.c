/* The separator is the one under which the text has a header with the most data below it. */
#include "input/reader.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLE_BYTES = 1 << 14, BYTES_WORTH_A_THREAD = 1 << 18 };

static const char SEPARATORS[] = "\t;,|";

/* Splits a copy, and scores it: 0 without a header, then more for each row of data, and twice as
 * much for one that is as wide as the header. */
static size_t try_separator(const reader *r, const char *text, size_t size, char separator) {
    char *copy = strndup(text, size);
    table trial = {.name = ""};
    frame found;
    size_t score = 0;
    if (copy == NULL) {
        return 0;
    }
    table_split(&trial, copy, separator, NULL);
    if (frame_find(&trial, r->options, &found)) {
        size_t width = table_width(&trial, found.header_row) + found.row_names;
        for (size_t row = found.header_row; row < table_rows(&trial); row++) {
            size_t worth = table_width(&trial, row) == width ? 2 : 1;
            score += row_holds_data(&trial, row, found.age_column) ? worth : 0;
        }
    }
    table_free(&trial);
    free(copy);
    return score;
}

/* Enough for the titles, the header and some rows, however long the lines are. */
static size_t sample_size(const char *text, size_t size) {
    size_t end = 0;
    for (size_t lines = 0; lines < 500 && end < size && end < 8 * (size_t)LONGEST_LINE; lines++) {
        end += strcspn(text + end, "\r\n") + 1;
    }
    end = end < SAMPLE_BYTES ? SAMPLE_BYTES : end;
    return end < size ? end : size;
}

/* Only for the message that says what is wrong. */
static char commonest_separator(const char *text, size_t size) {
    char commonest = BY_BLANKS;
    size_t most = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        size_t count = 0;
        for (size_t i = 0; i < size; i++) {
            count += text[i] == *separator;
        }
        if (count > 2 * most) {
            most = count;
            commonest = *separator;
        }
    }
    return commonest;
}

static char choose_separator(const reader *r, const char *text, size_t size) {
    static const char candidates[] = {'\t', ';', ',', '|', BY_BLANKS, BY_WIDE_BLANKS};
    size_t sample = sample_size(text, size);
    size_t best_score = 0;
    char best = commonest_separator(text, sample);
    for (size_t i = 0; i < sizeof candidates; i++) {
        bool is_present =
            memchr(text, candidates[i] == BY_WIDE_BLANKS ? ' ' : candidates[i], sample);
        size_t score = is_present ? try_separator(r, text, sample, candidates[i]) : 0;
        if (score > best_score) {
            best_score = score;
            best = candidates[i];
        }
    }
    if (best != BY_BLANKS || sample == size) {
        return best;
    }
    /* Whether cells hold spaces, as in "United Kingdom" or "100 000", may show only late. */
    return try_separator(r, text, size, BY_WIDE_BLANKS) > try_separator(r, text, size, BY_BLANKS)
               ? BY_WIDE_BLANKS
               : BY_BLANKS;
}

mortlaw_status reader_split(reader *r, char *text, size_t size) {
    r->separator = choose_separator(r, text, size);
    size_t threads = (size_t)options_thread_count(r->options, size / BYTES_WORTH_A_THREAD);
    mortlaw_status status =
        table_split_in_parts(&r->table, text, size, r->separator, threads, r->error);
    if (status == MORTLAW_OK && !frame_find(&r->table, r->options, &r->frame)) {
        return reader_explain_no_frame(r);
    }
    return status;
}
