#include "options/options.h"

#include "base/nearest.h"
#include "options/setters.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 1024, FEWEST_REPLICATES = 20, MOST_REPLICATES = 100000 };

const char *const column_role_names[] = {"mu",       "deaths",  "mx",  "qx",     "lx",
                                         "exposure", "at-risk", "age", "width",  "open",
                                         "year",     "cohort",  "sex", "ignore", NULL};
const char *const interval_names[] = {"asymptotic", "symmetric", "profile", "bootstrap", NULL};
const char *const criterion_names[] = {"aic", "aicc", "bic", NULL};
const char *const loss_names[] = {"ls",       "log",      "poisson", "binomial",
                                  "absolute", "relative", "chisq",   NULL};

static const mortlaw_options defaults = {.from = UNSET,
                                         .decimal = UNSET,
                                         .loss = UNSET,
                                         .replicates = 1000,
                                         .seed = 1,
                                         .level = 0.95,
                                         .plateau_fraction = 0.95};

static mortlaw_status set_from(const setting *s) {
    return setting_choice(s, (const char *[]){"mu", "deaths", "mx", "qx", "lx", NULL},
                          &s->options->from);
}

static mortlaw_status set_years(const setting *s) {
    return setting_ranges(s, &s->options->years, &s->options->year_count);
}

static mortlaw_status set_where(const setting *s) {
    return setting_pair(s, &s->options->where);
}

static mortlaw_status set_by(const setting *s) {
    return setting_names(s, &s->options->by);
}

static mortlaw_status set_column(const setting *s) {
    const pair *longer = s->options->columns;
    mortlaw_status status = setting_pair(s, &longer);
    int which = 0;
    if (status == MORTLAW_OK) {
        setting role_name = {s->options, s->name, (char *)longer->name, s->error};
        status = setting_choice(&role_name, column_role_names, &which);
    }
    s->options->columns = status == MORTLAW_OK ? longer : s->options->columns;
    return status;
}

static mortlaw_status set_exposure(const setting *s) {
    s->options->exposure = s->value;
    return MORTLAW_OK;
}

static mortlaw_status set_encoding(const setting *s) {
    s->options->encoding = s->value;
    return MORTLAW_OK;
}

static mortlaw_status set_sheet(const setting *s) {
    s->options->sheet = s->value;
    return MORTLAW_OK;
}

static mortlaw_status set_duration(const setting *s) {
    s->options->duration = s->value;
    return MORTLAW_OK;
}

static mortlaw_status set_per(const setting *s) {
    return setting_positive(s, &s->options->per);
}

static mortlaw_status set_decimal(const setting *s) {
    int chosen = 0;
    mortlaw_status status =
        setting_choice(s, (const char *[]){"point", "comma", ".", ",", NULL}, &chosen);
    s->options->decimal = status == MORTLAW_OK ? chosen % 2 : s->options->decimal;
    return status;
}

static mortlaw_status set_ages(const setting *s) {
    range ages = {0, INFINITY};
    const char *end = strcmp(s->value, "all") == 0 ? "" : range_scan(s->value, &ages);
    if (end == NULL || *end != '\0') {
        return BAD_ARGUMENT(s->error, "--ages takes a range such as 65-98, 80- or all, not '%s'",
                            s->value);
    }
    s->options->ages = ages;
    s->options->has_ages = true;
    return MORTLAW_OK;
}

static mortlaw_status set_loss(const setting *s) {
    return setting_choice(s, loss_names, &s->options->loss);
}

static mortlaw_status set_age_at(const setting *s) {
    return setting_choice(s, (const char *[]){"mid", "start", NULL}, &s->options->age_at);
}

static mortlaw_status set_solver(const setting *s) {
    return setting_choice(s, (const char *[]){"tuned", "portable", "gsl", NULL},
                          &s->options->solver);
}

static mortlaw_status set_threads(const setting *s) {
    return setting_count(s, 1, MOST_THREADS, &s->options->threads);
}

static mortlaw_status set_params(const setting *s) {
    return setting_assignments(s, &s->options->params);
}

static mortlaw_status set_fix(const setting *s) {
    return setting_assignments(s, &s->options->fixes);
}

static mortlaw_status set_start(const setting *s) {
    return setting_assignments(s, &s->options->starts);
}

static mortlaw_status set_bound(const setting *s) {
    return setting_bounds(s, &s->options->bounds);
}

static mortlaw_status set_weights(const setting *s) {
    s->options->weights = s->value;
    return MORTLAW_OK;
}

static mortlaw_status set_ci(const setting *s) {
    return setting_choice(s, interval_names, &s->options->ci);
}

static mortlaw_status set_replicates(const setting *s) {
    return setting_count(s, FEWEST_REPLICATES, MOST_REPLICATES, &s->options->replicates);
}

static mortlaw_status set_seed(const setting *s) {
    return setting_count(s, 0, INT_MAX, &s->options->seed);
}

static mortlaw_status set_rank(const setting *s) {
    return setting_choice(s, criterion_names, &s->options->rank);
}

static mortlaw_status set_dispersion(const setting *s) {
    return setting_choice(s, (const char *[]){"fixed", "estimate", NULL},
                          &s->options->estimates_dispersion);
}

static mortlaw_status set_deceleration(const setting *s) {
    return setting_choice(s, (const char *[]){"no", "yes", NULL}, &s->options->wants_deceleration);
}

static mortlaw_status set_exclude_ages(const setting *s) {
    return setting_ranges(s, &s->options->excluded_ages, &s->options->excluded_count);
}

static mortlaw_status set_level(const setting *s) {
    return setting_fraction(s, &s->options->level);
}

static mortlaw_status set_plateau_fraction(const setting *s) {
    return setting_fraction(s, &s->options->plateau_fraction);
}

static mortlaw_status set_null(const setting *s) {
    return setting_assignments(s, &s->options->nulls);
}

static const struct {
    const char *name;
    mortlaw_status (*set)(const setting *s);
} setters[] = {
    {"from", set_from},
    {"years", set_years},
    {"where", set_where},
    {"by", set_by},
    {"ages", set_ages},
    {"column", set_column},
    {"exposure", set_exposure},
    {"encoding", set_encoding},
    {"sheet", set_sheet},
    {"duration", set_duration},
    {"per", set_per},
    {"decimal", set_decimal},

    {"laws", setting_laws},
    {"loss", set_loss},
    {"age-at", set_age_at},
    {"solver", set_solver},
    {"threads", set_threads},
    {"params", set_params},
    {"formula", setting_formula},
    {"plugin", setting_plugin},
    {"fix", set_fix},
    {"start", set_start},
    {"bound", set_bound},
    {"weights", set_weights},
    {"exclude-ages", set_exclude_ages},

    {"ci", set_ci},
    {"replicates", set_replicates},
    {"seed", set_seed},
    {"rank", set_rank},
    {"dispersion", set_dispersion},
    {"deceleration", set_deceleration},
    {"level", set_level},
    {"plateau-fraction", set_plateau_fraction},
    {"null", set_null},
};

const char *mortlaw_version(void) {
    return MORTLAW_VERSION;
}

const mortlaw_options *options_or_defaults(const mortlaw_options *options) {
    return options == NULL ? &defaults : options;
}

mortlaw_status mortlaw_options_new(mortlaw_options **options, mortlaw_error *error) {
    if (options == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_options_new needs a place for the options");
    }
    *options = malloc(sizeof **options);
    if (*options == NULL) {
        return NO_MEMORY(error);
    }
    **options = defaults;
    return MORTLAW_OK;
}

void mortlaw_options_free(mortlaw_options *options) {
    if (options != NULL) {
        options_close_plugins(options);
        arena_free(&options->memory);
        free(options);
    }
}

mortlaw_status mortlaw_options_set(mortlaw_options *options, const char *name, const char *value,
                                   mortlaw_error *error) {
    if (options == NULL || name == NULL || value == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_options_set needs options, a name and a value");
    }
    nearest guess = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(setters); i++) {
        if (strcmp(setters[i].name, name) == 0) {
            setting s = {options, name, arena_copy(&options->memory, value), error};
            return s.value == NULL ? NO_MEMORY(error) : setters[i].set(&s);
        }
        nearest_offer(&guess, setters[i].name);
    }
    return BAD_ARGUMENT(error, "unknown option '%s'; did you mean '%s'?", name, guess.name);
}

void mortlaw_options_set_progress(mortlaw_options *options, mortlaw_progress report,
                                  void *context) {
    if (options != NULL) {
        options->report = report;
        options->report_context = context;
    }
}
