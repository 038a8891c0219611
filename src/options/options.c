#include "options/options.h"

#include "base/nearest.h"
#include "options/setters.h"

#include <limits.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

const char *const column_role_names[] = {"mu",      "deaths", "mx",     "qx",  "lx",     "exposure",
                                         "at-risk", "births", "ax",     "ex",  "age",    "width",
                                         "open",    "year",   "cohort", "sex", "ignore", NULL};
const char *const interval_names[] = {"asymptotic", "symmetric", "profile", "bootstrap", NULL};
const char *const criterion_names[] = {"aic", "aicc", "bic", NULL};
const char *const loss_names[] = {"ls",       "log",      "poisson", "binomial",
                                  "absolute", "relative", "chisq",   NULL};
static const char *const no_or_yes[] = {"no", "yes", NULL};

static const mortlaw_options defaults = {.from = UNSET,
                                         .decimal = UNSET,
                                         .loss = UNSET,
                                         .replicates = 1000,
                                         .seed = 1,
                                         .level = 0.95,
                                         .plateau_fraction = 0.95,
                                         .radix = 100000,
                                         .a0 = NAN,
                                         .open_at = INFINITY,
                                         .close_from = INFINITY,
                                         .degree = 2};

static mortlaw_status set_years(const setting *s) {
    return setting_ranges(s, &s->options->years, &s->options->year_count);
}

static mortlaw_status set_exclude_ages(const setting *s) {
    return setting_ranges(s, &s->options->excluded_ages, &s->options->excluded_count);
}

static mortlaw_status set_breaks(const setting *s) {
    return setting_breaks(s, &s->options->breaks, &s->options->break_count);
}

static mortlaw_status set_segments(const setting *s) {
    return setting_breaks(s, &s->options->segments, &s->options->segment_count);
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

typedef enum value_kind {
    OWN_SETTER,
    TEXT,
    CHOICE,
    COUNT,
    POSITIVE,
    FRACTION,
    PAIR,
    NAMES,
    ASSIGNMENTS,
    BOUNDS
} value_kind;

typedef struct option {
    const char *name;
    value_kind kind;
    size_t offset; /* of its member in the options */
    const char *const *choices;
    int least;
    int most;
    mortlaw_status (*set)(const setting *s);
} option;

#define IN(member) .offset = offsetof(mortlaw_options, member)

static const option known[] = {
    {"from", CHOICE, IN(from), .choices = CHOICES("mu", "deaths", "mx", "qx", "lx")},
    {"years", .set = set_years},
    {"where", PAIR, IN(where)},
    {"by", NAMES, IN(by)},
    {"ages", .set = set_ages},
    {"column", .set = set_column},
    {"exposure", TEXT, IN(exposure)},
    {"encoding", TEXT, IN(encoding)},
    {"sheet", TEXT, IN(sheet)},
    {"duration", TEXT, IN(duration)},
    {"per", POSITIVE, IN(per)},
    {"decimal", .set = set_decimal},
    {"weights", TEXT, IN(weights)},
    {"population", CHOICE, IN(counts_at_start), .choices = CHOICES("mid", "start")},
    {"births", POSITIVE, IN(births)},
    {"spread-unknown", CHOICE, IN(spreads_unknown), .choices = no_or_yes},
    {"smooth", CHOICE, IN(smooths), .choices = no_or_yes},
    {"breaks", .set = set_breaks},
    {"causes", CHOICE, IN(reads_causes), .choices = no_or_yes},

    {"laws", .set = setting_laws},
    {"formula", .set = setting_formula},
    {"plugin", .set = setting_plugin},
    {"params", ASSIGNMENTS, IN(params)},
    {"fix", ASSIGNMENTS, IN(fixes)},
    {"start", ASSIGNMENTS, IN(starts)},
    {"bound", BOUNDS, IN(bounds)},
    {"exclude-ages", .set = set_exclude_ages},
    {"loss", CHOICE, IN(loss), .choices = loss_names},
    {"age-at", CHOICE, IN(age_at), .choices = CHOICES("mid", "start")},
    {"solver", CHOICE, IN(solver), .choices = CHOICES("tuned", "portable", "gsl")},
    {"threads", COUNT, IN(threads), .least = 1, .most = 1024},

    {"ci", CHOICE, IN(ci), .choices = interval_names},
    {"replicates", COUNT, IN(replicates), .least = 20, .most = 100000},
    {"seed", COUNT, IN(seed), .most = INT_MAX},
    {"rank", CHOICE, IN(rank), .choices = criterion_names},
    {"dispersion", CHOICE, IN(estimates_dispersion), .choices = CHOICES("fixed", "estimate")},
    {"deceleration", CHOICE, IN(wants_deceleration), .choices = no_or_yes},
    {"level", FRACTION, IN(level)},
    {"plateau-fraction", FRACTION, IN(plateau_fraction)},
    {"null", ASSIGNMENTS, IN(nulls)},

    {"method", CHOICE, IN(method), .choices = CHOICES("usual", "constant-force", "reed-merrell")},
    {"radix", POSITIVE, IN(radix)},
    {"sex", .set = setting_sex},
    {"a0", FRACTION, IN(a0)},
    {"infant-deaths", .set = setting_infant_deaths},
    {"open-ex", POSITIVE, IN(open_ex)},
    {"open-at", POSITIVE, IN(open_at)},
    {"close", .set = setting_close},
    {"close-from", POSITIVE, IN(close_from)},
    {"to", POSITIVE, IN(to)},
    {"spread", TEXT, IN(spread)},

    {"degree", COUNT, IN(degree), .most = 6},
    {"segments", .set = set_segments},
    {"interactions", CHOICE, IN(has_interactions), .choices = no_or_yes},
    {"reference", PAIR, IN(references)},
};

static mortlaw_status set(const option *which, const setting *s) {
    void *member = (char *)s->options + which->offset;
    switch (which->kind) {
    case TEXT:
        *(const char **)member = s->value;
        return MORTLAW_OK;
    case CHOICE:
        return setting_choice(s, which->choices, member);
    case COUNT:
        return setting_count(s, which->least, which->most, member);
    case POSITIVE:
        return setting_positive(s, member);
    case FRACTION:
        return setting_fraction(s, member);
    case PAIR:
        return setting_pair(s, member);
    case NAMES:
        return setting_names(s, member);
    case ASSIGNMENTS:
        return setting_assignments(s, member);
    case BOUNDS:
        return setting_bounds(s, member);
    default:
        return which->set(s);
    }
}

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
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcmp(known[i].name, name) == 0) {
            setting s = {options, name, arena_copy(&options->memory, value), error};
            return s.value == NULL ? NO_MEMORY(error) : set(&known[i], &s);
        }
        nearest_offer(&guess, known[i].name);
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

int options_thread_count(const mortlaw_options *options, size_t jobs) {
    int allowed = options->threads > 0 ? options->threads : omp_get_max_threads();
    return jobs >= (size_t)allowed ? allowed : (int)jobs + (jobs == 0);
}
