#include "cli/tally.h"

#include <stdint.h>
#include <string.h>

void tally_add(tally *t, const char *lines, const mortlaw_series *series) {
    for (const char *end = NULL; (end = strchr(lines, '\n')) != NULL; lines = end + 1) {
        size_t length = (size_t)(end - lines);
        size_t i = 0;
        while (i < t->distinct && (t->notes[i].words.length != length ||
                                   strncmp(text_string(&t->notes[i].words), lines, length) != 0)) {
            i++;
        }
        if (i == MOST_DISTINCT_NOTES) {
            t->untold++;
        } else if (t->notes[i].count++ == 0) {
            text_add_bytes(&t->notes[i].words, lines, length);
            t->notes[i].first = series;
            t->distinct++;
        }
    }
}

void tally_say(tally *t, const char *kind, const mortlaw_data *data) {
    for (size_t i = 0; i < t->distinct; i++) {
        text *words = &t->notes[i].words;
        size_t count = t->notes[i].count;
        if (data != NULL && count < data->series_count) {
            text_add(words, " (");
            add_key_label(words, data, t->notes[i].first, SIZE_MAX);
            text_printf(words, count > 1 ? ", and %zu more series)" : ")", count - 1);
        }
        say(kind, "%s", text_string(words));
        text_free(words);
    }
    if (t->untold > 0) {
        say(kind, "and %zu more; --format json lists them all", t->untold);
    }
    *t = (tally){.distinct = 0};
}
