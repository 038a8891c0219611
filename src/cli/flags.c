/* Not getopt_long: it accepts abbreviations, which a later flag could make ambiguous. */
#include "base/nearest.h"
#include "base/number.h"
#include "base/word_list.h"
#include "cli/cli.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct flag {
    const char *name;
    const char *value; /* NULL for a switch */
    unsigned group;
    const char *help;
} flag;

static const flag flags[] = {
    {"years", "1991-2012", FLAGS_READING, "Keep these years: numbers and ranges, with commas."},
    {"where", "sex=female", FLAGS_READING, "Keep the series with this key. It may be repeated."},
    {"ages", "65-98", FLAGS_READING,
     "Keep the intervals that start at these ages; also 80- and all. Fits default to the first of "
     "65-, 30- and all that has six usable rows."},
    {"from", "MEASURE", FLAGS_READING,
     "mu, deaths, mx, qx or lx. Default: the first of them that is present."},
    {"by", "a,b", FLAGS_READING,
     "Take these columns as keys, though they hold numbers. For compare, the keys to compare."},
    {"exposure", "FILE", FLAGS_READING,
     "A second file with the exposures, when DATA holds deaths."},
    {"column", "age=NAME", FLAGS_READING,
     "Say what a column is, by name or number: age, width, year, cohort, sex, deaths, exposure, "
     "at-risk, mx, qx, lx, mu or ignore. It may be repeated."},
    {"per", "1000", FLAGS_READING, "Rates are per this many, or exposures in units of it."},
    {"decimal", "point|comma", FLAGS_READING, "The decimal mark, where the file leaves it open."},
    {"encoding", "NAME", FLAGS_READING,
     "For text that is not Unicode or Windows-1252, as in CP1251."},
    {"sheet", "NAME", FLAGS_READING, "The sheet of a workbook, by name or number."},
    {"duration", "N", FLAGS_READING, "A duration of a select-and-ultimate table, or ultimate."},
    {"population", "mid|start", FLAGS_READING,
     "When in the year the population was counted. Default: mid."},
    {"spread-unknown", NULL, FLAGS_READING, "Share deaths of unknown age out over the known ages."},
    {"smooth", NULL, FLAGS_READING,
     "Smooth heaped counts by a spline that keeps five-year totals."},
    {"breaks", "0,1,5-80:5", FLAGS_LIFESPANS,
     "DATA is a list of ages at death; count them on these breaks."},
    {"deaths", "FILE", FLAGS_CAUSES, "The deaths by cause."},
    {"spread", "CAUSE", FLAGS_CAUSES,
     "Share this ill-defined cause out over the rest, age by age."},
    {"method", "NAME", FLAGS_TABLE, "usual (the default), constant-force or reed-merrell."},
    {"radix", "100000", FLAGS_TABLE, "The first lx."},
    {"sex", "female", FLAGS_TABLE, "For Coale and Demeny's ax, where the data have no key sex."},
    {"a0", "0.3", FLAGS_TABLE, "The years lived by infants who die."},
    {"infant-deaths", "N,...", FLAGS_TABLE,
     "Deaths in each of the twelve months of age, to compute a0."},
    {"births", "N", FLAGS_TABLE,
     "Take q0 as infant deaths over these births, or over a column births."},
    {"open-ex", "YEARS", FLAGS_TABLE, "The life expectancy in the open interval."},
    {"open-at", "AGE", FLAGS_CLOSING, "Pool the counts from this age into the open interval."},
    {"close", "LAW", FLAGS_CLOSING, "Fit this law to --ages, and use it past them; or last-rate."},
    {"close-from", "AGE", FLAGS_CLOSING, "Let that law take over at this earlier age."},
    {"to", "110", FLAGS_CLOSING, "Where the open interval of a law's table starts."},
    {"degree", "2", FLAGS_COMPARING, "Of the polynomial in age."},
    {"breaks", "1,17", FLAGS_COMPARING, "Start a new polynomial at each of these ages."},
    {"interactions", NULL, FLAGS_COMPARING, "Add the interaction of each pair of keys."},
    {"reference", "sex=male", FLAGS_COMPARING,
     "The level to compare with. Default: male, or the first."},
    {"laws", "a,b", FLAGS_FITTING,
     "Laws, or the groups core (the default), old-age, full-age and all."},
    {"formula", "TEXT", FLAGS_FITTING,
     "Fit your own law of x, as in 'c + a*exp(b*x)'. It needs --start."},
    {"plugin", "FILE.so", FLAGS_FITTING, "Fit the law in this shared library."},
    {"start", "b=0.1", FLAGS_FITTING, "Starting values. With several laws, write makeham.b=0.1."},
    {"fix", "b=0.1", FLAGS_FITTING, "Hold parameters at these values."},
    {"bound", "c=-inf:inf", FLAGS_FITTING, "Replace the bounds of parameters."},
    {"weights", "COLUMN", FLAGS_FITTING, "Weight each row by this column."},
    {"loss", "LOSS", FLAGS_FITTING,
     "ls, log, poisson, binomial, relative, chisq or absolute. Default: poisson with deaths and "
     "exposure, else ls."},
    {"exclude-ages", "98", FLAGS_FITTING | FLAGS_COMPARING,
     "Leave out these ages: numbers and ranges, with commas."},
    {"age-at", "mid|start", FLAGS_FITTING, "Where in its interval a rate belongs. Default: mid."},
    {"params", "a=1e-5,b=0.1", FLAGS_PARAMS, "Describe this curve of --laws, in place of DATA."},
    {"at", "65,90-110", FLAGS_AT, "Exact ages; 65-110:5 steps by 5. Default: the fitted ages."},
    {"level", "0.95", FLAGS_INTERVALS | FLAGS_COMPARING, "The level of the intervals."},
    {"ci", "KIND", FLAGS_INTERVALS, "asymptotic (the default), symmetric, profile or bootstrap."},
    {"replicates", "1000", FLAGS_INTERVALS, "How many series the bootstrap draws for each law."},
    {"seed", "1", FLAGS_INTERVALS, "The bootstrap's seed. One seed always gives one result."},
    {"dispersion", "estimate", FLAGS_INTERVALS | FLAGS_COMPARING,
     "Scale Poisson errors and tests by Pearson's dispersion. Default: fixed, at 1."},
    {"rank", "aic|aicc|bic", FLAGS_INTERVALS, "The criterion for ranks and weights. Default: aic."},
    {"null", "b=0.1", FLAGS_TESTS,
     "Test a parameter against this value, not 0; also gompertz.b=0.1."},
    {"plateau-fraction", "0.95", FLAGS_LANDMARKS, "The share of its level that marks the plateau."},
    {"solver", "NAME", FLAGS_RUNNING,
     "tuned (the default), portable (the same without AVX2 or AVX-512) or gsl."},
    {"threads", "N", FLAGS_RUNNING, "Default: every core. It never changes a result."},
    {"shard", "I/N", FLAGS_SHARD, "Do only the Ith of N shares of the series, counting from 1."},
    {"detail", NULL, FLAGS_DETAIL, "Show each series in full, however many there are."},
    {"plot", "FILE.svg", FLAGS_PLOT, "Also draw the main figure."},
    {"age-unit", "days", FLAGS_PLOT | FLAGS_FIGURES,
     "The unit of age, for the axes. Default: years."},
    {"format", "FORMAT", FLAGS_OUTPUT, "table (the default), csv or json."},
    {"output", "FILE", FLAGS_OUTPUT, "Write to FILE, all or nothing. Short form: -o."},
    {"help", NULL, FLAGS_OUTPUT, "Show this help. Short form: -h."},
};

enum { HELP_INDENT = 28, MOST_SHARDS = 1000000 };

void show_flags(terminal t, unsigned groups) {
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (flags[i].group & groups) {
            text line = {0};
            text_printf(&line, "--%s %s", flags[i].name, flags[i].value ? flags[i].value : "");
            text_printf(&line, "%*s%s", HELP_INDENT - 2 - (int)line.length, "", flags[i].help);
            terminal_paragraph(t, &line, 2, HELP_INDENT);
        }
    }
}

static exit_code set_format(request *asked, const char *value) {
    static const char *const names[] = {"table", "csv", "json"};
    for (output_format format = FORMAT_TABLE; format < COUNT_OF(names); format++) {
        if (strcmp(value, names[format]) == 0) {
            asked->format = format;
            return EXIT_DONE;
        }
    }
    return USAGE_ERROR("--format takes table, csv or json, not '%s'", value);
}

static exit_code set_shard(request *asked, const char *value) {
    double shard = 0;
    double count = 0;
    const char *slash = number_scan(value, &shard);
    if (slash == NULL || *slash != '/' || !number_parse(slash + 1, &count) || shard < 1 ||
        shard > count || count > MOST_SHARDS || shard != floor(shard) || count != floor(count)) {
        return USAGE_ERROR(
            "--shard takes I/N, with I from 1 to N and N up to %d, as in 3/8, not '%s'",
            MOST_SHARDS, value);
    }
    asked->shard = (size_t)shard;
    asked->shard_count = (size_t)count;
    return EXIT_DONE;
}

/* What the commands need to know of the library's options. */
static void remember(request *asked, const char *name, const char *value) {
    bool closes = strcmp(name, "close") == 0 && strcmp(value, "last-rate") != 0;
    asked->exposure_path = strcmp(name, "exposure") == 0 ? value : asked->exposure_path;
    asked->closes = asked->closes || closes;
    asked->names_laws = asked->names_laws || closes || is_listed_word("laws formula plugin", name);
    asked->names_parameters =
        asked->names_parameters || is_listed_word("formula plugin fix start bound", name);
    asked->has_params = asked->has_params || strcmp(name, "params") == 0;
}

static exit_code apply(request *asked, const char *name, const char *value) {
    if (strcmp(name, "format") == 0) {
        return set_format(asked, value);
    }
    if (strcmp(name, "shard") == 0) {
        return set_shard(asked, value);
    }
    if (strcmp(name, "plot") == 0) {
        const char *ending = strrchr(value, '.');
        asked->plot_path = value;
        return ending != NULL && strcasecmp(ending, ".svg") == 0
                   ? EXIT_DONE
                   : USAGE_ERROR("--plot writes SVG, so its file must end in .svg, unlike '%s'",
                                 value);
    }
    if (strcmp(name, "help") == 0) {
        asked->wants_help = true;
    } else if (strcmp(name, "detail") == 0) {
        asked->wants_detail = true;
    } else if (strcmp(name, "output") == 0) {
        asked->output_path = strcmp(value, "-") == 0 ? NULL : value;
    } else if (strcmp(name, "age-unit") == 0) {
        asked->age_unit = value;
    } else if (strcmp(name, "at") == 0) {
        asked->at = value;
    } else if (strcmp(name, "deaths") == 0) {
        asked->deaths_path = value;
    } else {
        mortlaw_error error;
        remember(asked, name, value);
        return exit_code_of(mortlaw_options_set(asked->options, name, value, &error), &error);
    }
    return EXIT_DONE;
}

/* NULL, after saying why, if the command has no such flag. */
static const flag *find_flag(const command *chosen, const char *argument) {
    const char *typed = strcmp(argument, "-o") == 0   ? "--output"
                        : strcmp(argument, "-h") == 0 ? "--help"
                                                      : argument;
    bool is_long = typed[1] == '-';
    typed += is_long ? 2 : 1;
    char name[64] = "";
    size_t length = strcspn(typed, "=");
    strncat(name, typed, length < sizeof name ? length : sizeof name - 1);
    nearest guess = {.typed = name};
    bool is_elsewhere = false;
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        bool matches = is_long && strcmp(flags[i].name, name) == 0;
        if (flags[i].group & chosen->flag_groups) {
            if (matches) {
                return &flags[i];
            }
            nearest_offer(&guess, flags[i].name);
        }
        is_elsewhere = is_elsewhere || matches;
    }
    if (is_elsewhere) {
        say("error", "%s does not take --%s; see mortlaw %s --help", chosen->name, name,
            chosen->name);
        return NULL;
    }
    say("error", "unknown flag '%s'; did you mean '--%s'?", argument, guess.name);
    return NULL;
}

static exit_code take_flag(request *asked, const command *chosen, int count, char **arguments,
                           int *at, bool is_first_round) {
    const flag *found = find_flag(chosen, arguments[*at]);
    if (found == NULL) {
        return EXIT_BAD_USAGE;
    }
    const char *equals = strchr(arguments[*at], '=');
    if (found->value == NULL) {
        return equals == NULL ? apply(asked, found->name, "yes")
                              : USAGE_ERROR("--%s takes no value", found->name);
    }
    if (equals == NULL && (*at + 1 == count || strncmp(arguments[*at + 1], "--", 2) == 0)) {
        return USAGE_ERROR("--%s needs a value, as in --%s %s", found->name, found->name,
                           found->value);
    }
    const char *value = equals == NULL ? arguments[++*at] : equals + 1;
    const char *option = found->group == FLAGS_COMPARING && strcmp(found->name, "breaks") == 0
                             ? "segments"
                             : found->name;
    bool adds_law = strcmp(found->name, "formula") == 0 || strcmp(found->name, "plugin") == 0;
    return adds_law == is_first_round ? apply(asked, option, value) : EXIT_DONE;
}

static exit_code take_all(request *asked, const command *chosen, int count, char **arguments,
                          bool is_first_round) {
    asked->operand = NULL;
    bool takes_flags = true;
    exit_code code = EXIT_DONE;
    for (int at = 0; at < count && code == EXIT_DONE && !asked->wants_help; at++) {
        const char *argument = arguments[at];
        if (takes_flags && strcmp(argument, "--") == 0) {
            takes_flags = false;
        } else if (takes_flags && argument[0] == '-' && argument[1] != '\0') {
            code = take_flag(asked, chosen, count, arguments, &at, is_first_round);
        } else if (asked->operand == NULL) {
            asked->operand = argument;
        } else {
            code = USAGE_ERROR("unexpected '%s' after '%s'; lists take commas and no spaces",
                               argument, asked->operand);
        }
    }
    return code;
}

/* Laws are added in a round of their own, so that other flags can name them wherever they stand. */
exit_code request_parse(request *asked, const command *chosen, int count, char **arguments) {
    asked->arguments = arguments;
    asked->argument_count = count;
    exit_code code = take_all(asked, chosen, count, arguments, true);
    code = code != EXIT_DONE ? code : take_all(asked, chosen, count, arguments, false);
    bool has_both = code == EXIT_DONE && asked->plot_path != NULL && asked->output_path != NULL;
    return has_both && strcmp(asked->plot_path, asked->output_path) == 0
               ? USAGE_ERROR("--plot and -o name the same file")
               : code;
}
