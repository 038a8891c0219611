/* What the title says about values whose header does not name them. */
#include "input/reader.h"
#include "labels/keys.h"

#include <stdio.h>
#include <string.h>

enum { TITLE_SIZE = 400 };

static void join_title(const reader *r, char title[TITLE_SIZE]) {
    size_t used = 0;
    for (size_t row = 0; row < r->frame.header_row; row++) {
        for (size_t at = 0; at < table_width(&r->table, row) && used + 1 < TITLE_SIZE; at++) {
            snprintf(title + used, TITLE_SIZE - used, "%s ", table_cell(&r->table, row, at));
            used += strlen(title + used);
        }
    }
}

/* As in "Sweden, Life tables (period 1x1), Females". */
static bool read_hmd_title(const char *title, preamble *found) {
    static const struct {
        role role;
        const char *list;
    } kinds[] = {{ROLE_MX, "deathratesperiod deathratescohort deathrateslexis"},
                 {ROLE_DEATHS, "deathsperiod deathscohort deathslexis"},
                 {ROLE_EXPOSURE, "exposuretorisk populationsize"}};
    words said;
    words_split(title, &said);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (words_take(&said, kinds[i].list) != NULL) {
            found->role = kinds[i].role;
            return true;
        }
    }
    if (words_take(&said, "lifetablesperiod lifetablescohort") == NULL) {
        return false;
    }
    const word *sex = words_take(&said, "females males total");
    found->sex = sex == NULL ? NULL : sex_normalised(sex->plain, false);
    return true;
}

mortlaw_status reader_read_preamble(reader *r) {
    r->preamble = (preamble){.role = ROLE_UNKNOWN, .only_column = NO_COLUMN};
    if (strcmp(table_cell(&r->table, r->frame.header_row, 0), SOA_CORNER) == 0) {
        return reader_read_soa(r);
    }
    char title[TITLE_SIZE] = "";
    join_title(r, title);
    if (read_hmd_title(title, &r->preamble)) {
        return MORTLAW_OK;
    }
    /* Any other title counts only if it names one of qx and mx, in so many words. */
    words said;
    words_split(title, &said);
    bool names_qx = words_take(&said, "qx nqx probabilityofdying probabilitiesofdying "
                                      "probabilityofdeath probabilitiesofdeath "
                                      "sterbewahrscheinlichkeiten") != NULL;
    bool names_mx = words_take(&said, "mx nmx centraldeathrate centraldeathrates") != NULL;
    if (names_qx != names_mx) {
        r->preamble.role = names_qx ? ROLE_QX : ROLE_MX;
    }
    if (words_take(&said, "per1000 perthousand pormil pour1000 je1000 per100000") != NULL) {
        r->preamble.per = NAN; /* it may describe any column, so it is a doubt and not a fact */
    }
    return MORTLAW_OK;
}
