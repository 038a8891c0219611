#include "inference/ranking.h"

static const double ROUNDING_SHARE = 1e-26;

double saturated_loglik(const observations *data) {
    double total = 0;
    for (size_t row = 0; row < data->count && data->loss == LOSS_POISSON; row++) {
        double deaths = data->rate[row] * data->weight[row];
        int sign = 0;
        total += deaths > 0 ? deaths * log(deaths) - deaths - lgamma_r(deaths + 1, &sign) : 0;
    }
    return total;
}

bool is_exact_fit(const sample *s, double objective) {
    return s->data.loss != LOSS_POISSON && objective <= ROUNDING_SHARE * s->signal;
}

void record_likelihood(record *r, double objective, double saturated, criterion by) {
    const sample *s = r->sample;
    double rows = (double)s->data.count;
    double parameters = (double)r->entry->info.parameter_count;
    double loglik = saturated - objective / 2;
    if (s->data.loss != LOSS_POISSON) {
        /* Exact fits tie at the floor, so the fewest parameters win. */
        double variance = fmax(objective, ROUNDING_SHARE * s->signal) / rows;
        loglik = -rows / 2 * (log(2 * M_PI * variance) + 1);
        parameters++;
    }
    r->fit.objective = fmax(objective, 0);
    double aic = 2 * parameters - 2 * loglik;
    double spare_rows = rows - parameters - 1;
    double aicc = spare_rows > 0 ? aic + 2 * parameters * (parameters + 1) / spare_rows : NAN;
    double bic = log(rows) * parameters - 2 * loglik;
    /* Without rows to spare, AICc is infinite: such laws come last, in the order of their AIC. */
    r->score = by == BY_AIC ? aic : by == BY_BIC ? bic : isnan(aicc) ? aic + 1e9 : aicc;
    if (!is_exact_fit(s, objective)) {
        r->fit.loglik = loglik;
        r->fit.aic = aic;
        r->fit.aicc = aicc;
        r->fit.bic = bic;
    }
}

/* The first record that draws the same curve as records[index]. */
static size_t first_of_curve(const record *records, size_t index) {
    size_t first = 0;
    while (records[first].entry->form != records[index].entry->form) {
        first++;
    }
    return first;
}

static bool counts(const record *records, size_t index) {
    return !isnan(records[index].score) && first_of_curve(records, index) == index;
}

const mortlaw_fit *records_rank(record *records, size_t count) {
    const record *best = NULL;
    for (size_t i = 0; i < count; i++) {
        if (counts(records, i) && (best == NULL || records[i].score < best->score)) {
            best = &records[i];
        }
    }
    if (best == NULL) {
        return NULL;
    }
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        if (!counts(records, i)) {
            continue;
        }
        total += records[i].fit.weight = exp((best->score - records[i].score) / 2);
        for (size_t other = 0; other < count; other++) {
            double score = records[other].score;
            records[other].fit.rank +=
                records[i].score < score || (records[i].score == score && i <= other);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const mortlaw_fit *first = &records[first_of_curve(records, i)].fit;
        records[i].fit.weight = first == &records[i].fit ? first->weight / total : first->weight;
        records[i].fit.rank = first->rank;
    }
    return &best->fit;
}
