/* The command line: what was asked, and the commands that answer. */
#ifndef MORTLAW_CLI_CLI_H
#define MORTLAW_CLI_CLI_H

#include "output/view.h"

typedef enum exit_code { EXIT_DONE, EXIT_BAD_INPUT, EXIT_BAD_USAGE, EXIT_FITS_FAILED } exit_code;

/* Flags come in groups, and each command takes some of the groups. */
enum {
    FLAGS_READING = 1 << 0,
    FLAGS_FITTING = 1 << 1,
    FLAGS_RUNNING = 1 << 2,
    FLAGS_INTERVALS = 1 << 3,
    FLAGS_LANDMARKS = 1 << 4,
    FLAGS_TESTS = 1 << 5,
    FLAGS_PARAMS = 1 << 6,
    FLAGS_AT = 1 << 7,
    FLAGS_DETAIL = 1 << 8,
    FLAGS_OUTPUT = 1 << 9,
    FLAGS_LIFESPANS = 1 << 10,
    FLAGS_TABLE = 1 << 11,
    FLAGS_CLOSING = 1 << 12,
    FLAGS_CAUSES = 1 << 13,
    FLAGS_COMPARING = 1 << 14,
    FLAGS_PLOT = 1 << 15,
    FLAGS_FIGURES = 1 << 16,
    FLAGS_SHARD = 1 << 17
};

typedef struct request {
    char *const *arguments; /* those after the command */
    int argument_count;
    const char *operand; /* DATA or NAME; NULL if there is none */
    mortlaw_options *options;
    output_format format;
    const char *output_path;
    const char *plot_path;
    const char *age_unit;
    const char *exposure_path;
    const char *deaths_path;
    const char *at;
    size_t shard; /* from 1 to shard_count, which is 0 without --shard */
    size_t shard_count;
    bool closes; /* a life table, by a law */
    bool names_laws;
    bool has_params;
    bool names_parameters;
    bool wants_detail;
    bool wants_help;
} request;

typedef struct command {
    const char *name;
    const char *operand;
    const char *summary;
    const char *description;
    const char *examples;
    unsigned flag_groups;
    exit_code (*run)(const request *asked);
} command;

extern const command fit_command;
extern const command plateau_command;
extern const command curve_command;
extern const command report_command;
extern const command bench_command;
extern const command laws_command;
extern const command data_command;
extern const command lifetable_command;
extern const command causes_command;
extern const command compare_command;

exit_code request_parse(request *asked, const command *chosen, int count, char **arguments);
void show_flags(terminal t, unsigned groups);

/* A line on standard error, made safe for a terminal. `kind` is "error", "warning" or "note". */
void say(const char *kind, const char *format, ...) PRINTF_LIKE(2);
#define USAGE_ERROR(...) (say("error", __VA_ARGS__), (exit_code)EXIT_BAD_USAGE)
#define INPUT_ERROR(...) (say("error", __VA_ARGS__), (exit_code)EXIT_BAD_INPUT)

/* Reports a failure of the library, if there was one, and gives its exit code. */
exit_code exit_code_of(mortlaw_status status, const mortlaw_error *error);

extern const char NO_DATA[];

/* Reads DATA and says its notes. */
exit_code read_data(const char *name, const request *asked, const mortlaw_data **data);

/* Reads the series, fits them unless the view needs no fit, and writes them. `blank` holds the
 * settings that every page shares, and `plan` is the figure of --plot. */
struct plot_plan;
exit_code run_series(const request *asked, const view *shown, const struct plot_plan *plan,
                     page blank);

void add_table_notes(const page *p, const mortlaw_life_table *table);

#endif
