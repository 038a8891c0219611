/* Reading the text of an option's value. */
#ifndef MORTLAW_OPTIONS_SETTERS_H
#define MORTLAW_OPTIONS_SETTERS_H

#include "options/options.h"

/* One call of mortlaw_options_set. */
typedef struct setting {
    mortlaw_options *options;
    const char *name;
    char *value; /* a copy that lasts as long as the options do */
    mortlaw_error *error;
} setting;

/* Cuts the next item off a comma-separated list and trims it; NULL after the last. */
char *setting_next_item(char **rest);

mortlaw_status setting_choice(const setting *s, const char *const *choices, int *chosen);
mortlaw_status setting_fraction(const setting *s, double *fraction);
mortlaw_status setting_positive(const setting *s, double *number);
mortlaw_status setting_count(const setting *s, int least, int most, int *count);
mortlaw_status setting_ranges(const setting *s, const range **ranges, size_t *count);
mortlaw_status setting_pair(const setting *s, const pair **list);
mortlaw_status setting_names(const setting *s, const pair **list);
mortlaw_status setting_assignments(const setting *s, const assignment **list);
mortlaw_status setting_bounds(const setting *s, const assignment **list);
mortlaw_status setting_laws(const setting *s);
mortlaw_status setting_sex(const setting *s);
mortlaw_status setting_infant_deaths(const setting *s);
mortlaw_status setting_close(const setting *s);
mortlaw_status setting_breaks(const setting *s, const double **breaks, size_t *count);
mortlaw_status setting_formula(const setting *s);
mortlaw_status setting_plugin(const setting *s);

void options_close_plugins(mortlaw_options *options);

#endif
