/* How often intervals for odv cover the truth, and how often the test rejects a true Makeham.
 * Deaths are drawn for the exposures of Danish women in 2012, scaled. Prints Markdown tables.
 *
 * usage: bench_coverage [SERIES] */
#include "base/error.h"
#include "mortlaw/mortlaw.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AGES = 34, SEED = 2012 };

static const double GAMMA = 0.01, A = 1.1e-7, KAPPA = 0.52, ALPHA = 0.166;

static double logistic_truth(double x) {
    return GAMMA + KAPPA / (1 + exp(-ALPHA * x) / A);
}

/* Near the Danish women's own Makeham fit, but with c well clear of its bound. */
static double makeham_truth(double x) {
    return 0.002 + 5e-6 * exp(0.113 * x);
}

typedef struct drawn {
    mortlaw_series series;
    double deaths[AGES];
    double exposure[AGES];
    mortlaw_landmark odv;
    double p;
} drawn;

typedef struct study {
    const mortlaw_series *model;
    size_t count;
    drawn *draws;
    const mortlaw_series **list;
} study;

static void must(mortlaw_status status, const mortlaw_error *error) {
    if (status != MORTLAW_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
}

static void draw_all(study *s, double (*truth)(double), double scale) {
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(generator, SEED);
    for (size_t i = 0; i < s->count; i++) {
        drawn *d = &s->draws[i];
        for (size_t row = 0; row < AGES; row++) {
            d->exposure[row] = scale * s->model->exposure[row];
            d->deaths[row] =
                gsl_ran_poisson(generator, d->exposure[row] * truth(s->model->age[row] + 0.5));
        }
        d->series = (mortlaw_series){.size = sizeof d->series,
                                     .row_count = AGES,
                                     .age = s->model->age,
                                     .width = s->model->width,
                                     .deaths = d->deaths,
                                     .exposure = d->exposure,
                                     .stream = i};
        s->list[i] = &d->series;
    }
    gsl_rng_free(generator);
}

static bool keep(void *context, size_t index, const mortlaw_result *result) {
    drawn *d = &((study *)context)->draws[index];
    d->odv = *result->fits[0]->odv;
    d->p = result->deceleration == NULL ? NAN : result->deceleration->p;
    return true;
}

static void fit_all(study *s, const char *name, const char *value) {
    mortlaw_options *options = NULL;
    mortlaw_error error;
    must(mortlaw_options_new(&options, &error), &error);
    must(mortlaw_options_set(options, "laws", "logistic", &error), &error);
    must(mortlaw_options_set(options, name, value, &error), &error);
    must(mortlaw_fit_each(s->list, s->count, options, keep, s, &error), &error);
    mortlaw_options_free(options);
}

static void report_coverage(study *s, double scale, const char *kind) {
    fit_all(s, "ci", kind);
    double truth = -log(A) / ALPHA;
    double covers = 0, too_low = 0, too_high = 0, open = 0;
    for (size_t i = 0; i < s->count; i++) {
        const mortlaw_landmark *odv = &s->draws[i].odv;
        covers += odv->lower <= truth && truth <= odv->upper;
        too_low += odv->upper < truth;
        too_high += odv->lower > truth;
        open += isinf(odv->lower) || isinf(odv->upper);
    }
    double percent = 100 / (double)s->count;
    printf("| x%g | %s | %.1f%% | %.1f%% | %.1f%% | %.1f%% | %.1f%% |\n", scale, kind,
           covers * percent, too_low * percent, too_high * percent,
           ((double)s->count - covers - too_low - too_high) * percent, open * percent);
    fflush(stdout);
}

static double percent_rejected(study *s, double (*truth)(double), double scale) {
    draw_all(s, truth, scale);
    fit_all(s, "deceleration", "yes");
    double rejected = 0;
    for (size_t i = 0; i < s->count; i++) {
        rejected += s->draws[i].p < 0.05;
    }
    return 100 * rejected / (double)s->count;
}

int main(int count, char **arguments) {
    static const double scales[] = {10, 1, 0.1};
    static const char *const kinds[] = {"asymptotic", "profile", "bootstrap"};
    mortlaw_options *options = NULL;
    const mortlaw_data *data = NULL;
    mortlaw_error error;
    must(mortlaw_options_new(&options, &error), &error);
    must(mortlaw_options_set(options, "years", "2012", &error), &error);
    must(mortlaw_options_set(options, "where", "sex=female", &error), &error);
    must(mortlaw_options_set(options, "ages", "65-98", &error), &error);
    must(mortlaw_data_read("denmark-1974-2012", options, &data, &error), &error);
    size_t series = count > 1 ? strtoul(arguments[1], NULL, 10) : 2000;
    study s = {data->series[0], series, calloc(series + 1, sizeof(drawn)),
               calloc(series + 1, sizeof(void *))};
    must(s.draws == NULL || s.list == NULL ? MORTLAW_NO_MEMORY : MORTLAW_OK,
         &(mortlaw_error){"out of memory"});

    puts("| Exposures | Interval | Covers | All below | All above | No interval | Open "
         "|\n|---|---|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        draw_all(&s, logistic_truth, scales[i]);
        for (size_t k = 0; k < COUNT_OF(kinds); k++) {
            report_coverage(&s, scales[i], kinds[k]);
        }
    }
    puts("\n| Exposures | Rejects a true Makeham | Detects the logistic |\n|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        double size = percent_rejected(&s, makeham_truth, scales[i]);
        printf("| x%g | %.1f%% | %.1f%% |\n", scales[i], size,
               percent_rejected(&s, logistic_truth, scales[i]));
    }
    free(s.draws);
    free(s.list);
    mortlaw_data_free(data);
    mortlaw_options_free(options);
    return EXIT_SUCCESS;
}
