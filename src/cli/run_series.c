/* Fits and writes series. Threads render them, and they are written in order as they come, so
 * memory stays small and the output is always the same. */
#include "cli/gallery.h"
#include "cli/progress.h"
#include "cli/relay.h"
#include "cli/sink.h"
#include "cli/tally.h"
#include "cli/trends.h"
#include "output/document.h"

/* The first series are held back, so that a short run which fails writes nothing. */
enum { HELD_SERIES = 256, FLUSH_BYTES = 1 << 16 };

typedef struct job {
    const request *asked;
    const view *shown;
    page blank;
    sink sink;
    summary summary;
    bool has_lines; /* the terminal gets a line for each series */
    bool has_failure;
    trends trends;
    gallery gallery;
    progress progress;
    const mortlaw_series *const *series;
    relay relay;
    atomic_bool has_header;
    text pending;
    tally notes;
    tally warnings;
    text refusal; /* why a series cannot be shown */
} job;

static void refuse_series(job *j, size_t index, const text *cause) {
    const mortlaw_data *data = j->blank.data;
    if (data != NULL) {
        text_printf(&j->refusal, data->key_count > 0 ? "%s, " : "%s", data->name);
        add_key_label(&j->refusal, data, j->series[index], SIZE_MAX);
        text_add(&j->refusal, ": ");
    }
    text_add_text(&j->refusal, cause);
}

/* On a terminal, results must not mix with the line of progress. */
static void write_pending(job *j) {
    if (j->sink.is_terminal) {
        progress_pause(&j->progress);
        sink_write(&j->sink, &j->pending);
        progress_resume(&j->progress);
    } else {
        sink_write(&j->sink, &j->pending);
    }
}

static bool write_series(void *context, size_t index, parcel *s) {
    job *j = context;
    if (s->error.length > 0 || s->error.is_incomplete) {
        refuse_series(j, index, &s->error);
        return false;
    }
    if (!j->has_header && s->header.length > 0) {
        document_csv_header(&j->pending, j->blank.data, &s->header);
        j->has_header = true;
    }
    text_add_text(&j->pending, &s->body);
    tally_add(&j->notes, text_string(&s->notes), j->series[index]);
    tally_add(&j->warnings, text_string(&s->warnings), j->series[index]);
    j->has_failure = j->has_failure || s->has_failure;
    if (!j->has_lines && index >= HELD_SERIES && j->pending.length >= FLUSH_BYTES) {
        write_pending(j);
    }
    return j->sink.failure == 0;
}

static bool render(void *context, size_t index, const mortlaw_result *result) {
    job *j = context;
    parcel *s = relay_borrow(&j->relay);
    if (s == NULL) {
        return false;
    }
    page p = j->blank;
    p.series = j->series[index];
    p.result = result;
    p.notes = &s->notes;
    p.warnings = &s->warnings;
    p.error = &s->error;
    writer w = {.out = &s->body, .format = j->asked->format, .follows_field = index > 0};
    if (w.format == FORMAT_JSON) {
        write_row_start(&w);
        j->shown->json(&w, &p);
        write_row_end(&w);
    } else if (w.format == FORMAT_CSV) {
        w.header = j->has_header ? NULL : &s->header;
        j->shown->csv(&w, &p);
    } else if (j->has_lines) {
        summary_add(&j->summary, &s->body, j->shown, &p, index);
    } else {
        text_add(&s->body, index == 0 ? "" : "\n\n");
        j->shown->detail((terminal){.out = &s->body, .has_colour = j->sink.has_colour}, &p);
    }
    size_t in_data = j->has_lines ? j->summary.indices[index] : index;
    trends_note(&j->trends, in_data, result);
    if (j->gallery.plan != NULL) {
        gallery_add(&j->gallery, in_data, &p);
    }
    s->has_failure = !collect_notes(&p);
    return relay_send(&j->relay, index, s);
}

static void lay_out_summary(job *j) {
    text rows = j->pending;
    text words = {0};
    j->pending = (text){0};
    terminal t = {.out = &j->pending, .has_colour = j->sink.has_colour};
    text_add_printable(&words, j->blank.data->name);
    text_printf(&words, ": %zu series", j->blank.data->series_count);
    terminal_heading(t, &words);
    terminal_table(t, &rows, j->shown->line_alignment);
}

static void add_closing(job *j) {
    terminal t = {.out = &j->pending, .has_colour = j->sink.has_colour};
    text words = {0};
    if (j->asked->format == FORMAT_JSON) {
        writer w = {.out = &j->pending, .format = FORMAT_JSON};
        write_close(&w, ']');
        if (j->trends.groups != NULL) {
            trends_write(&j->trends, &w);
        }
        text_add(t.out, "}\n");
        return;
    }
    if (j->has_lines) {
        lay_out_summary(j);
    }
    for (size_t i = 0; i < j->trends.count; i++) {
        trend_in_words(&j->trends, i, &words);
        if (j->asked->format == FORMAT_CSV) { /* its rows have no place for a trend */
            say("note", "%s", text_string(&words));
            text_free(&words);
        } else {
            text_add(t.out, i == 0 ? "\n" : "");
            terminal_paragraph(t, &words, 0, 2);
        }
    }
    if (j->has_lines) {
        text_add(t.out, "\n");
        text_add(&words, j->shown->line_legend);
        terminal_paragraph(t, &words, 0, 0);
    }
}

static exit_code write_all(job *j, size_t total) {
    if (j->asked->format == FORMAT_JSON) {
        document_open_series(&j->pending, j->blank.data);
    }
    mortlaw_error error;
    mortlaw_status status = MORTLAW_OK;
    if (j->shown->needs_no_fit) {
        for (size_t i = 0; i < total && render(j, i, NULL);) {
            i++;
        }
    } else {
        status = mortlaw_fit_each(j->series, total, j->asked->options, render, j, &error);
    }
    relay_flush(&j->relay);
    progress_erase(&j->progress);
    if (j->refusal.length > 0 || j->refusal.is_incomplete) {
        return INPUT_ERROR("%s",
                           j->refusal.is_incomplete ? "out of memory" : text_string(&j->refusal));
    }
    if (status != MORTLAW_OK) {
        return exit_code_of(status, &error);
    }
    if (j->sink.failure == 0 &&
        (j->relay.next < total || !trends_fit(&j->trends, j->asked->options))) {
        return INPUT_ERROR("out of memory");
    }
    add_closing(j);
    sink_write(&j->sink, &j->pending);
    return j->has_failure ? EXIT_FITS_FAILED : EXIT_DONE;
}

static exit_code run_job(job *j, const plot_plan *plan) {
    static const mortlaw_series *const no_series[] = {NULL};
    const mortlaw_data *data = j->blank.data;
    bool has_trends = data != NULL && j->shown == &plateau_view && j->asked->shard_count <= 1;
    j->has_lines = data != NULL && j->asked->format == FORMAT_TABLE && !j->asked->wants_detail &&
                   j->shown->line != NULL && summary_is_due(data);
    size_t total = data == NULL ? 1 : data->series_count;
    if (!relay_init(&j->relay, total, write_series, j) ||
        ((j->has_lines || has_trends) && !summary_init(&j->summary, data)) ||
        (has_trends && !trends_init(&j->trends, &j->summary)) ||
        (j->asked->plot_path != NULL && !gallery_init(&j->gallery, plan, j->asked, data))) {
        return INPUT_ERROR("out of memory");
    }
    j->series = data == NULL ? no_series : j->has_lines ? j->summary.order : data->series;
    progress_start(&j->progress, j->asked->options, total);
    exit_code code = sink_open(&j->sink, j->asked);
    if (code == EXIT_DONE) {
        code = sink_close(&j->sink, write_all(j, total));
    }
    if (j->gallery.plan != NULL && (code == EXIT_DONE || code == EXIT_FITS_FAILED)) {
        exit_code saved = gallery_save(&j->gallery, j->asked);
        code = saved != EXIT_DONE ? saved : code;
    }
    tally_say(&j->notes, "note", data);
    tally_say(&j->warnings, "warning", data);
    return code;
}

/* A run of neighbours, so that the shards laid end to end are the whole output. */
static mortlaw_data shard_of(const mortlaw_data *data, const request *asked) {
    size_t first = data->series_count * (asked->shard - 1) / asked->shard_count;
    mortlaw_data shard = *data;
    shard.series += first;
    shard.series_count = data->series_count * asked->shard / asked->shard_count - first;
    if (shard.series_count == 0) {
        say("note", "this shard is empty, as there are only %zu series", data->series_count);
    }
    return shard;
}

exit_code run_series(const request *asked, const view *shown, const plot_plan *plan, page blank) {
    if (asked->operand == NULL && !asked->has_params) {
        return USAGE_ERROR("%s", NO_DATA);
    }
    if (asked->shard_count > 0 && (asked->operand == NULL || asked->plot_path != NULL)) {
        return USAGE_ERROR("--shard needs DATA, and cannot go with --plot");
    }
    exit_code code =
        asked->operand == NULL ? EXIT_DONE : read_data(asked->operand, asked, &blank.data);
    if (code != EXIT_DONE) {
        return code;
    }
    job j = {.asked = asked, .shown = shown, .blank = blank};
    mortlaw_data shard;
    if (asked->shard_count > 0 && blank.data != NULL) {
        shard = shard_of(blank.data, asked);
        j.blank.data = &shard;
    }
    code = run_job(&j, plan);
    relay_free(&j.relay);
    text_free(&j.refusal);
    text_free(&j.pending);
    summary_free(&j.summary);
    trends_free(&j.trends);
    gallery_free(&j.gallery);
    mortlaw_data_free(blank.data);
    return code;
}
