/* What a fit's residuals say about it. */
#include "fit/residual.h"
#include "inference/ranking.h"

/* An age is decisive when leaving it out would move the fit by about three standard errors (Cook's
 * distance, with the variance that the other rows give), and mu at that age by a quarter. */
static const double DECISIVE_DISTANCE = 4;
static const double DECISIVE_SHIFT = 0.25;

/* The row's weight in the information matrix. */
static double fisher_weight(const observations *data, size_t row, double mu) {
    return data->weight[row] / (data->loss == LOSS_LS ? 1 : data->loss == LOSS_LOG ? mu * mu : mu);
}

/* Pearson's under the Poisson loss. */
static double squared_residual(const observations *data, size_t row, double mu) {
    double gap = data->loss == LOSS_LOG ? residual_of(data, row, mu) : data->rate[row] - mu;
    return gap * gap * data->weight[row] / (data->loss == LOSS_POISSON ? mu : 1);
}

/* Wald and Wolfowitz's test, by its normal approximation. */
static void test_runs(const observations *data, const double *mu, mortlaw_fit *fit) {
    double above = 0;
    double runs = 1;
    for (size_t row = 0; row < data->count; row++) {
        bool is_above = data->rate[row] > mu[row];
        above += is_above;
        runs += row > 0 && is_above != (data->rate[row - 1] > mu[row - 1]);
    }
    double rows = (double)data->count;
    double expected = 1 + 2 * above * (rows - above) / rows;
    double variance = (expected - 1) * (expected - 2) / (rows - 1);
    fit->runs = runs;
    fit->runs_p = two_sided_p((runs - expected) / sqrt(variance), INFINITY);
}

void record_residuals(record *r, const optimum *found) {
    const sample *s = r->sample;
    const observations *data = &s->data;
    double *mu = s->scratch;
    found->problem.kernel.evaluate(&found->best.curve, data, mu, mu + data->padded_count);
    double squares = 0;
    double actual = 0;
    double expected = 0;
    for (size_t row = 0; row < data->count; row++) {
        squares += data->loss == LOSS_POISSON ? squared_residual(data, row, mu[row]) : NAN;
        actual += s->exposure[row] * data->rate[row];
        expected += s->exposure[row] * mu[row];
    }
    r->fit.dispersion = squares / (double)(data->count - found->problem.count);
    r->fit.actual_over_expected = actual / expected;
    if (!is_exact_fit(s, found->best.sums.objective)) {
        test_runs(data, mu, &r->fit);
    }
}

static double leverage_of(const record *r, size_t row) {
    const observations *data = &r->sample->data;
    const double *jacobian = r->sample->scratch + data->padded_count;
    double sum = 0;
    for (size_t j = 0; 2 * j < r->spread.neighbour_count; j++) {
        double part = 0;
        for (size_t k = 0; k <= j; k++) {
            part += r->spread.whitening[j][k] *
                    jacobian[r->spread.coordinates[k] * data->padded_count + row];
        }
        sum += part * part;
    }
    return sum * fisher_weight(data, row, r->sample->scratch[row]);
}

void record_influence(record *r) {
    const observations *data = &r->sample->data;
    const double *mu = r->sample->scratch;
    double free_count = (double)r->spread.neighbour_count / 2;
    double spare_rows = (double)data->count - free_count - 1;
    if (free_count == 0 || spare_rows < 4 || isnan(r->fit.runs)) {
        return;
    }
    double squares = 0;
    for (size_t row = 0; row < data->count; row++) {
        squares += squared_residual(data, row, mu[row]);
    }
    double largest = DECISIVE_DISTANCE;
    for (size_t row = 0; row < data->count; row++) {
        double leverage = fmin(leverage_of(r, row), 1 - 1e-12);
        double removed = squared_residual(data, row, mu[row]) / (1 - leverage);
        double variance =
            fmax((squares - removed) / spare_rows, data->loss == LOSS_POISSON ? 1 : 1e-300);
        double distance = removed * leverage / ((1 - leverage) * free_count * variance);
        /* An infant term is there to follow the first ages. */
        bool is_expected = r->curve.form->full_age && r->sample->age[row] < 5;
        double shift = fabs(data->rate[row] / mu[row] - 1) * leverage / (1 - leverage);
        if (distance > largest && shift > DECISIVE_SHIFT && !is_expected) {
            largest = distance;
            r->fit.decisive_age = r->sample->age[row];
        }
    }
}

double record_leverage(const record *r, size_t row) {
    const observations *data = &r->sample->data;
    double nearby[MOST_NEIGHBOURS];
    for (size_t i = 0; i < r->spread.neighbour_count; i++) {
        nearby[i] = curve_rate(&r->spread.neighbours[i], data, row);
    }
    double unit_error = spread_error(&r->spread, nearby) / r->spread.deviation;
    return unit_error * unit_error * fisher_weight(data, row, curve_rate(&r->curve, data, row));
}

double mortlaw_fit_standardised_residual(const mortlaw_fit *fit, size_t row) {
    const record *r = (const record *)fit;
    if (fit == NULL || r->sample == NULL || !record_has_curve(r) || row >= r->sample->data.count) {
        return NAN;
    }
    const observations *data = &r->sample->data;
    double room = 1 - record_leverage(r, row);
    double residual = residual_of(data, row, curve_rate(&r->curve, data, row));
    return room > 1e-6 ? residual / (r->spread.deviation * sqrt(room)) : NAN;
}
