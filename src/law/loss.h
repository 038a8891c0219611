/* One row's part in any loss. The vector pass has its own copy of the three common ones. */
#ifndef MORTLAW_LAW_LOSS_H
#define MORTLAW_LAW_LOSS_H

#include "law/observations.h"

#include <math.h>

/* The row's objective, and the weights of its gradient in J'Wr and J'WJ. */
typedef struct row_loss {
    double objective;
    double pull;
    double weight;
} row_loss;

row_loss loss_of_row(const observations *data, size_t row, double mu);

/* Its square is the row's objective. Positive when the rate is above mu. */
static inline double residual_from(row_loss loss) {
    return copysign(sqrt(fabs(loss.objective)), loss.pull);
}

/* y ln(y / m) - (y - m), with its digits kept near y = m. */
static inline double half_deviance(double y, double m) {
    return y > 0 ? y * log1p((y - m) / m) - (y - m) : m;
}

/* Whether the loss is the deviance of counts, whose variance is known. */
static inline bool is_deviance(loss_kind loss) {
    return loss == LOSS_POISSON || loss == LOSS_BINOMIAL;
}

/* The share of those at risk who die, when the number at risk is exposure / width + deaths / 2. */
static inline double share_dying(double rate, double width) {
    return width * rate / (1 + width * rate / 2);
}

#endif
