/* Says each note once, however many series have it. A zeroed tally is empty. */
#ifndef MORTLAW_CLI_TALLY_H
#define MORTLAW_CLI_TALLY_H

#include "cli/cli.h"

enum { MOST_DISTINCT_NOTES = 20 };

typedef struct tally {
    struct {
        text words;
        const mortlaw_series *first;
        size_t count;
    } notes[MOST_DISTINCT_NOTES];
    size_t distinct;
    size_t untold;
} tally;

/* `lines` has a note on each line. */
void tally_add(tally *t, const char *lines, const mortlaw_series *series);

/* Says the notes and empties the tally. `data` may be NULL. */
void tally_say(tally *t, const char *kind, const mortlaw_data *data);

#endif
