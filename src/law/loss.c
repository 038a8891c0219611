#include "law/loss.h"

static row_loss binomial(const observations *data, size_t row, double mu) {
    double at_risk = data->weight[row];
    double width = data->width[row];
    double observed = share_dying(data->rate[row], width);
    double q = -expm1(-width * mu);
    double p = exp(-width * mu);
    return (row_loss){2 * at_risk * (half_deviance(observed, q) + half_deviance(1 - observed, p)),
                      at_risk * width * (observed - q) / q, at_risk * width * width * p / q};
}

row_loss loss_of_row(const observations *data, size_t row, double mu) {
    double weight = data->weight[row];
    double gap = data->rate[row] - mu;
    if (data->loss == LOSS_LS) {
        return (row_loss){weight * gap * gap, weight * gap, weight};
    }
    if (data->loss == LOSS_ABSOLUTE) { /* reweighted least squares, with the kink rounded off */
        double size = hypot(gap, data->rounding);
        return (row_loss){weight * (size - data->rounding), weight * gap / (2 * size),
                          weight / (2 * size)};
    }
    mu = mu > 0 ? mu : NAN;
    if (data->loss == LOSS_LOG) {
        gap = data->log_rate[row] - log(mu);
        return (row_loss){weight * gap * gap, weight * gap / mu, weight / (mu * mu)};
    }
    if (data->loss == LOSS_BINOMIAL) {
        return binomial(data, row, mu);
    }
    return (row_loss){2 * weight * half_deviance(data->rate[row], mu), weight * gap / mu,
                      weight / mu};
}
