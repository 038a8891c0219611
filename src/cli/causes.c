#include "base/key_index.h"
#include "cli/cli.h"
#include "output/life_table_fields.h"

#include <stdlib.h>
#include <string.h>

typedef struct sources {
    const request *asked;
    const mortlaw_data *deaths;
    size_t cause_key;
} sources;

/* Deaths belong to the rates that have all of their other keys. */
static bool belongs(const page *p, const sources *from, const mortlaw_series *deaths) {
    for (size_t key = 0; key < from->deaths->key_count; key++) {
        size_t ours = key_index(p->data, from->deaths->key_names[key]);
        if (key != from->cause_key &&
            (ours == p->data->key_count || strcmp(p->series->keys[ours], deaths->keys[key]) != 0)) {
            return false;
        }
    }
    return true;
}

static const mortlaw_causes *causes_of(const page *p) {
    const sources *from = p->context;
    const mortlaw_series **deaths = calloc(from->deaths->series_count, sizeof(void *));
    const char **names = calloc(from->deaths->series_count, sizeof(char *));
    size_t count = 0;
    for (size_t i = 0; i < from->deaths->series_count && deaths != NULL && names != NULL; i++) {
        deaths[count] = from->deaths->series[i];
        names[count] = deaths[count]->keys[from->cause_key];
        count += belongs(p, from, deaths[count]);
    }
    const mortlaw_causes *causes = NULL;
    mortlaw_error error = {"no deaths by cause have the keys of these rates"};
    if (count == 0 || mortlaw_causes_new(p->series, deaths, names, count, from->asked->options,
                                         &causes, &error) != MORTLAW_OK) {
        text_add(p->error, error.message);
    } else {
        add_table_notes(p, causes->table);
    }
    free(deaths);
    free(names);
    return causes;
}

static void csv(writer *w, const page *p) {
    const mortlaw_causes *causes = causes_of(p);
    if (causes != NULL) {
        write_causes(w, p, causes);
    }
    mortlaw_causes_free(causes);
}

static void json(writer *w, const page *p) {
    write_keys(w, p);
    write_open(w, "rows", '[');
    csv(w, p);
    write_close(w, ']');
}

static void detail(terminal t, const page *p) {
    const mortlaw_causes *causes = causes_of(p);
    if (causes != NULL) {
        show_series_heading(t, p);
        show_causes(t, causes);
    }
    mortlaw_causes_free(causes);
}

static exit_code run(const request *asked) {
    static const view shown = {.json = json, .csv = csv, .detail = detail, .needs_no_fit = true};
    sources from = {.asked = asked};
    if (asked->operand == NULL) {
        return USAGE_ERROR("no data: give the rates, and the deaths by cause with --deaths FILE");
    }
    mortlaw_options_set(asked->options, "causes", "yes", NULL);
    exit_code code = read_data(asked->deaths_path == NULL ? asked->operand : asked->deaths_path,
                               asked, &from.deaths);
    mortlaw_options_set(asked->options, "causes", "no", NULL);
    if (code == EXIT_DONE) {
        from.cause_key = key_index(from.deaths, "cause");
        code = from.cause_key < from.deaths->key_count
                   ? run_series(asked, &shown, NULL, (page){.context = &from})
                   : INPUT_ERROR(
                         "%s has no causes: it needs a column for each, or a column named cause",
                         from.deaths->name);
    }
    mortlaw_data_free(from.deaths);
    return code;
}

const command causes_command = {
    .name = "causes",
    .operand = "DATA",
    .summary = "Find what each cause of death takes from life expectancy.",
    .description = "DATA has the rates of all causes together. The deaths by cause are in "
                   "--deaths, or in further "
                   "columns of DATA. It gives the probability of dying of each cause, and the "
                   "table without it.",
    .examples = "  mortlaw causes ecuador-1970-male-abridged --deaths ecuador-1970-male-causes \\\n"
                "      --method reed-merrell --a0 0.3133\n",
    .flag_groups = FLAGS_READING | FLAGS_TABLE | FLAGS_CAUSES | FLAGS_OUTPUT,
    .run = run,
};
