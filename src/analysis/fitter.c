/* Takes one series through every step: sample, fits, inference, ranking. */
#include "analysis/fitter.h"

#include "inference/ranking.h"
#include "inference/verdict.h"

#include <stdlib.h>

static const double HORIZON_FACTOR = 1.5;

static mortlaw_status check_options(const mortlaw_options *options, mortlaw_error *error) {
    if (options->params != NULL && options->laws == NULL) {
        return BAD_ARGUMENT(error, "--params needs --laws, to say whose parameters they are");
    }
    mortlaw_status status = assignments_check(options->params, "params", options, error);
    return status != MORTLAW_OK ? status
                                : assignments_check(options->nulls, "null", options, error);
}

mortlaw_status mortlaw_fitter_new(const mortlaw_options *options, mortlaw_fitter **fitter,
                                  mortlaw_error *error) {
    if (fitter == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_fitter_new needs a place for the fitter");
    }
    *fitter = NULL;
    options = options_or_defaults(options);
    mortlaw_status status = check_options(options, error);
    if (status != MORTLAW_OK) {
        return status;
    }
    size_t count = 1;
    while (options_law(options, count) != NULL) {
        count++;
    }
    mortlaw_fitter *f = calloc(1, sizeof *f + count * sizeof(record));
    if (f == NULL) {
        return NO_MEMORY(error);
    }
    f->options = options;
    f->record_count = count;
    f->fits = calloc(count, sizeof(mortlaw_fit *));
    if (!optimiser_init(&f->optimiser, &f->sample, (solver_kind)options->solver) ||
        f->fits == NULL) {
        mortlaw_fitter_free(f);
        return NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        record_init(&f->records[i], options_law(options, i), options);
        f->fits[i] = &f->records[i].fit;
    }
    *fitter = f;
    return MORTLAW_OK;
}

void mortlaw_fitter_free(mortlaw_fitter *fitter) {
    if (fitter != NULL) {
        optimiser_free(&fitter->optimiser);
        sample_free(&fitter->sample);
        free(fitter->fits);
        free(fitter);
    }
}

static void fit_law(mortlaw_fitter *f, record *r, double saturated) {
    const sample *s = &f->sample;
    if (record_skip(r, s)) {
        return;
    }
    const optimum *found = optimiser_fit(&f->optimiser, r->entry);
    double objective = found->best.sums.objective;
    bool knows_variance = s->data.loss == LOSS_POISSON;
    double degrees = (double)(s->data.count - r->entry->info.parameter_count);
    double variance = is_exact_fit(s, objective) ? 0 : objective / degrees;
    record_judge(r, found, knows_variance ? 1 : variance);
    if (!record_has_curve(r)) {
        return;
    }
    range fitted_ages = {s->data.x[0], s->data.x[s->data.count - 1]};
    record_set_degrees(r, knows_variance ? INFINITY : degrees, f->options->level);
    record_likelihood(r, s, objective, saturated);
    record_parameters(r);
    record_landmarks(
        r, (landmark_rule){HORIZON_FACTOR * fitted_ages.last, f->options->plateau_fraction},
        fitted_ages);
}

static mortlaw_status fit_series(mortlaw_fitter *f, const mortlaw_series *series,
                                 mortlaw_error *error) {
    const sample *s = &f->sample;
    mortlaw_status status = sample_load(&f->sample, series, f->options, &f->notes, error);
    if (status != MORTLAW_OK) {
        return status;
    }
    optimiser_forget(&f->optimiser);
    double saturated = saturated_loglik(&s->data);
    for (size_t i = 0; i < f->record_count; i++) {
        fit_law(f, &f->records[i], saturated);
    }
    mortlaw_result *result = &f->result;
    result->best = records_rank(f->records, f->record_count);
    if (result->best != NULL && is_exact_fit(s, result->best->objective)) {
        notes_add(&f->notes, "%s fits these rates exactly, so it has no likelihood and no error",
                  result->best->law->name);
    }
    result->loss = loss_names[s->data.loss];
    result->row_count = s->data.count;
    result->age = s->age;
    result->width = s->width;
    result->exact_age = s->data.x;
    result->observed = s->data.rate;
    return MORTLAW_OK;
}

static mortlaw_status describe_given(mortlaw_fitter *f, mortlaw_error *error) {
    mortlaw_status status = MORTLAW_OK;
    for (size_t i = 0; i < f->record_count && status == MORTLAW_OK; i++) {
        status = record_given(&f->records[i], f->options, error);
    }
    return status;
}

mortlaw_status mortlaw_fitter_run(mortlaw_fitter *fitter, const mortlaw_series *series,
                                  const mortlaw_result **result, mortlaw_error *error) {
    if (fitter == NULL || result == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_fitter_run needs a fitter and a place for the result");
    }
    *result = NULL;
    const mortlaw_options *options = fitter->options;
    if ((series == NULL) != (options->params != NULL)) {
        return BAD_ARGUMENT(error, "give either data to fit or --params, and not both");
    }
    fitter->notes.count = 0;
    fitter->result = (mortlaw_result){.level = options->level,
                                      .plateau_fraction = options->plateau_fraction,
                                      .fit_count = fitter->record_count,
                                      .fits = fitter->fits,
                                      .notes = fitter->notes.texts};
    for (size_t i = 0; i < fitter->record_count; i++) {
        record_clear(&fitter->records[i]);
    }
    mortlaw_status status =
        series == NULL ? describe_given(fitter, error) : fit_series(fitter, series, error);
    fitter->result.note_count = fitter->notes.count;
    *result = status == MORTLAW_OK ? &fitter->result : NULL;
    return status;
}
