/* One row's residual under a loss: its square is the row's part of the objective. */
#ifndef MORTLAW_FIT_RESIDUAL_H
#define MORTLAW_FIT_RESIDUAL_H

#include "law/observations.h"

#include <math.h>

/* Positive when the rate is above mu. */
static inline double residual_of(const observations *data, size_t row, double mu) {
    double rate = data->rate[row];
    if (data->loss != LOSS_POISSON) {
        return data->loss == LOSS_LS ? rate - mu : data->log_rate[row] - log(mu);
    }
    double half_deviance = rate > 0 ? rate * log1p((rate - mu) / mu) - (rate - mu) : mu;
    return copysign(sqrt(2 * data->weight[row] * fabs(half_deviance)), rate - mu);
}

/* How fast that residual falls as mu rises. */
static inline double residual_slope(const observations *data, size_t row, double mu,
                                    double residual) {
    if (data->loss != LOSS_POISSON) {
        return data->loss == LOSS_LS ? 1 : 1 / mu;
    }
    double excess = data->rate[row] / mu - 1;
    return fabs(excess) < 1e-6 ? sqrt(data->weight[row] / mu)
                               : data->weight[row] * excess / residual;
}

#endif
