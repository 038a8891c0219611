#include "law/loss.h"

row_loss binomial_loss(const observations *data, size_t row, double mu) {
    double at_risk = data->weight[row];
    double width = data->width[row];
    double observed = share_dying(data->rate[row], width);
    double q = -expm1(-width * mu);
    double p = exp(-width * mu);
    return (row_loss){2 * at_risk * (half_deviance(observed, q) + half_deviance(1 - observed, p)),
                      at_risk * width * (observed - q) / q, at_risk * width * width * p / q};
}
