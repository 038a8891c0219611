#include "cli/gallery.h"
#include "output/life_table_fields.h"
#include "plot/pen.h"

#include <math.h>

/* Without a result, the one table of the rates. With one, a table for each law. */
static size_t table_count(const page *p) {
    return p->result == NULL ? 1 : p->result->fit_count;
}

static const mortlaw_fit *fit_at(const page *p, size_t index) {
    return p->result == NULL ? NULL : p->result->fits[index];
}

static const mortlaw_fit *fit_at_place(const page *p, size_t place) {
    return p->result == NULL ? NULL : fit_in_place(p->result, place);
}

/* NULL after a warning or an error on the page. */
static const mortlaw_life_table *life_table_of(const page *p, const mortlaw_fit *fit) {
    const request *asked = p->context;
    const mortlaw_life_table *table = NULL;
    mortlaw_error error;
    if (fit != NULL && fit->status > MORTLAW_FIT_BOUNDARY) {
        text_printf(p->warnings, "%s has no table: %s\n", fit->law->name, fit->message);
    } else if (mortlaw_life_table_new(fit == NULL || asked->closes ? p->series : NULL, fit,
                                      asked->options, &table, &error) != MORTLAW_OK) {
        text_add(p->error, p->error->length == 0 ? error.message : "");
    }
    add_table_notes(p, table);
    return table;
}

void add_table_notes(const page *p, const mortlaw_life_table *table) {
    for (size_t i = 0; table != NULL && i < table->note_count; i++) {
        text_printf(p->notes, "%s\n", table->notes[i]);
    }
}

static void write_tables(writer *w, const page *p) {
    for (size_t i = 0; i < table_count(p); i++) {
        const mortlaw_life_table *table = life_table_of(p, fit_at(p, i));
        if (table != NULL) {
            write_life_table(w, p, table, fit_at(p, i));
        }
        mortlaw_life_table_free(table);
    }
}

static void json(writer *w, const page *p) {
    write_keys(w, p);
    write_open(w, "tables", '[');
    write_tables(w, p);
    write_close(w, ']');
}

static void detail(terminal t, const page *p) {
    show_series_heading(t, p);
    for (size_t i = 0; i < table_count(p); i++) {
        const mortlaw_life_table *table = life_table_of(p, fit_at(p, i));
        if (table != NULL) {
            show_life_table(t, table, fit_at(p, i));
        }
        mortlaw_life_table_free(table);
    }
}

static void line_header(text *row, const page *p) {
    text_printf(row, "\tfirst age\tex there\te65\tmodal age%s", p->result == NULL ? "" : "\tlaw");
}

static void line(text *row, const page *p) {
    const mortlaw_fit *fit = fit_at_place(p, 0);
    const mortlaw_life_table *table = life_table_of(p, fit);
    if (table == NULL) {
        cell_text(row, "-");
        return;
    }
    add_life_table_cells(row, table);
    cell_text(row, fit == NULL ? "" : fit->law->name);
    mortlaw_life_table_free(table);
}

static void panels(const panel *p, size_t count) {
    const mortlaw_life_table *tables[PEN_COUNT];
    const char *names[PEN_COUNT];
    size_t found = 0;
    for (size_t place = 0; place < table_count(p->page) && found < PEN_COUNT; place++) {
        const mortlaw_fit *fit = fit_at_place(p->page, place);
        names[found] = fit == NULL ? NULL : fit->law->name;
        tables[found] = life_table_of(p->page, fit);
        found += tables[found] != NULL;
    }
    life_table_panels(p, tables, names, found, count);
    for (size_t i = 0; i < found; i++) {
        mortlaw_life_table_free(tables[i]);
    }
}

static void keep(sketch *s, const page *p) {
    const mortlaw_life_table *table = life_table_of(p, fit_at_place(p, 0));
    bool has_interval = table != NULL && table->ex_lower != NULL;
    s->value = table == NULL ? NAN : table->ex[0];
    s->interval =
        has_interval ? (range){table->ex_lower[0], table->ex_upper[0]} : (range){NAN, NAN};
    mortlaw_life_table_free(table);
}

static void expectancy_overview(text *out, const overview *o) {
    static const value_names names = {.title = "Life expectancy at the table's first age",
                                      .quantity = "ex",
                                      .empty_note = "No table is closed"};
    value_panels(out, o, &names);
}

static const plot_plan plan = {
    .panels = panels, .most_series = 9, .keep = keep, .overview = expectancy_overview};

static exit_code run(const request *asked) {
    view shown = {.json = json,
                  .csv = write_tables,
                  .detail = detail,
                  .line = line,
                  .line_header = line_header,
                  .line_alignment = "lrrrrl",
                  .line_legend = "For the whole tables, add --detail or --format csv.",
                  .needs_no_fit = !asked->names_laws && !asked->has_params};
    return run_series(asked, &shown, &plan, (page){.context = asked});
}

const command lifetable_command = {
    .name = "lifetable",
    .operand = "[DATA]",
    .summary = "Build life tables from counts, rates, ages at death or a law.",
    .description = "From DATA alone, it gives the table of the observed rates. With --laws, it "
                   "gives each law's "
                   "graduated table, and with --close, the observed table with a law's rates at "
                   "the oldest ages.",
    .examples = "  mortlaw lifetable costa-rica-2010-female --sex female\n"
                "  mortlaw lifetable denmark-1974-2012 --years 2012 --close kannisto --ages 80-98 "
                "--to 120\n"
                "  mortlaw lifetable --laws gompertz --params a=2e-5,b=0.1\n",
    .flag_groups = FLAGS_READING | FLAGS_LIFESPANS | FLAGS_FITTING | FLAGS_RUNNING |
                   FLAGS_INTERVALS | FLAGS_PARAMS | FLAGS_TABLE | FLAGS_CLOSING | FLAGS_DETAIL |
                   FLAGS_SHARD | FLAGS_PLOT | FLAGS_OUTPUT,
    .run = run,
};
