/* The options of life tables and comparisons that take more than one plain value. */
#include "base/number.h"
#include "labels/keys.h"
#include "options/setters.h"

#include <string.h>

enum { MONTHS = 12, MOST_BREAKS = 2000 };

mortlaw_status setting_sex(const setting *s) {
    static const char *const sexes[] = {"female", "male", "all", NULL};
    int chosen = 0;
    setting normalised = {s->options, s->name, (char *)sex_normalised(s->value, false), s->error};
    mortlaw_status status = setting_choice(&normalised, sexes, &chosen);
    s->options->sex = status == MORTLAW_OK ? sexes[chosen] : s->options->sex;
    return status;
}

/* Those who die in a month are taken to die at its middle. */
mortlaw_status setting_infant_deaths(const setting *s) {
    double total = 0;
    double lived = 0;
    int month = 0;
    char *rest = s->value;
    for (char *item = NULL; (item = setting_next_item(&rest)) != NULL; month++) {
        double deaths = 0;
        deaths = number_parse(item, &deaths) && deaths >= 0 ? deaths : NAN;
        total += deaths;
        lived += deaths * (month + 0.5) / MONTHS;
    }
    if (month != MONTHS || !(total > 0) || !isfinite(total)) {
        return BAD_ARGUMENT(s->error, "--%s takes twelve counts, one for each month of age",
                            s->name);
    }
    s->options->a0 = lived / total;
    return MORTLAW_OK;
}

mortlaw_status setting_close(const setting *s) {
    bool by_last_rate = strcmp(s->value, "last-rate") == 0;
    mortlaw_status status = by_last_rate ? MORTLAW_OK : setting_laws(s);
    if (status == MORTLAW_OK) {
        s->options->closes_by_last_rate = by_last_rate;
        s->options->closes_by_law = !by_last_rate;
    }
    return status;
}

mortlaw_status setting_breaks(const setting *s, const double **breaks, size_t *count) {
    double *ages = arena_array(&s->options->memory, MOST_BREAKS, sizeof *ages);
    if (ages == NULL) {
        return NO_MEMORY(s->error);
    }
    size_t found = range_list_expand(s->value, ages, MOST_BREAKS);
    bool rises = found > 0;
    for (size_t i = 1; i < found; i++) {
        rises = rises && ages[i] > ages[i - 1];
    }
    if (!rises) {
        return BAD_ARGUMENT(s->error,
                            "--breaks takes up to %d rising ages, as in 0,1,5-80:5, not '%s'",
                            MOST_BREAKS, s->value);
    }
    *breaks = ages;
    *count = found;
    return MORTLAW_OK;
}
