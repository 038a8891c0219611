/* Turns a law's vector `hazard` into its kernel. The loops are inlined into each law, so one pass
 * over the ages yields the objective, J'Wr and J'WJ without ever storing the Jacobian. */
#ifndef MORTLAW_LAW_KERNEL_H
#define MORTLAW_LAW_KERNEL_H

#include "law/law.h"
#include "law/loss.h"
#include "law/search.h"
#include "law/vec.h"

typedef struct vec_ages {
    vec x;
    vec t; /* x - centre */
    vec u; /* ln(x / centre) */
} vec_ages;

/* Returns mu, and sets gradient[j] to its derivative in c->w[j]. */
typedef vec (*vec_hazard)(const curve *c, vec_ages age, vec *gradient);

enum { STRIP = 16 }; /* vectors of ages that are in flight together */

#define UNROLLED _Pragma("GCC unroll 4")

VEC_INLINE vec_ages kernel_ages(const observations *data, size_t row) {
    return (vec_ages){vec_load(data->x + row), vec_load(data->t + row), vec_load(data->u + row)};
}

/* The loss of some rows, and the weights of their gradients in J'Wr and J'WJ. */
typedef struct vec_loss {
    vec objective;
    vec pull;
    vec weight;
} vec_loss;

VEC_INLINE vec_loss kernel_loss(const observations *data, size_t row, vec mu) {
    vec weight = vec_load(data->weight + row);
    vec rate = vec_load(data->rate + row);
    if (data->loss == LOSS_LS) {
        vec pull = weight * (rate - mu);
        return (vec_loss){pull * (rate - mu), pull, weight};
    }
    if (data->loss > LOSS_POISSON) {
        vec_loss loss = {{0}, {0}, {0}};
        for (size_t lane = 0; lane < VEC_LANES; lane++) {
            row_loss one = loss_of_row(data, row + lane, mu[lane]);
            loss.objective[lane] = one.objective;
            loss.pull[lane] = one.pull;
            loss.weight[lane] = one.weight;
        }
        return loss;
    }
    vec inverse = 1 / vec_choose((vec_mask)(mu > 0), mu, vec_all(NAN));
    if (data->loss == LOSS_LOG) {
        vec residual = vec_load(data->log_rate + row) - vec_log(mu);
        vec pull = weight * residual;
        return (vec_loss){pull * residual, pull * inverse, weight * inverse * inverse};
    }
    /* log1p keeps the deviance's digits near a perfect fit. A row without deaths has no log. */
    vec excess = (rate - mu) * inverse;
    vec log_ratio = vec_log1p(vec_choose((vec_mask)(rate > 0), excess, vec_all(0)));
    return (vec_loss){2 * weight * (rate * log_ratio - (rate - mu)), weight * excess,
                      weight * inverse};
}

VEC_INLINE void kernel_accumulate(size_t count, vec_loss loss, const vec *gradient, vec *descent,
                                  vec information[][MAX_PARAMETERS]) {
    UNROLLED for (size_t j = 0; j < count; j++) {
        descent[j] += loss.pull * gradient[j];
        vec weighted = loss.weight * gradient[j];
        UNROLLED for (size_t k = 0; k <= j; k++) {
            information[j][k] += weighted * gradient[k];
        }
    }
}

VEC_INLINE void kernel_finish(size_t count, vec objective, const vec *descent,
                              vec information[][MAX_PARAMETERS], normal_equations *sums) {
    sums->objective = vec_sum(objective);
    UNROLLED for (size_t j = 0; j < count; j++) {
        sums->descent[j] = vec_sum(descent[j]);
        UNROLLED for (size_t k = 0; k <= j; k++) {
            sums->information[j][k] = vec_sum(information[j][k]);
        }
    }
}

VEC_INLINE void kernel_pass(vec_hazard hazard, size_t count, const curve *c,
                            const observations *data, normal_equations *sums) {
    vec objective = vec_all(0);
    vec descent[MAX_PARAMETERS];
    vec information[MAX_PARAMETERS][MAX_PARAMETERS];
    UNROLLED for (size_t j = 0; j < count; j++) {
        descent[j] = vec_all(0);
        UNROLLED for (size_t k = 0; k <= j; k++) {
            information[j][k] = vec_all(0);
        }
    }
    /* Each short loop has independent turns, which the processor overlaps, and the last one makes
     * no call, so its sums stay in registers. */
    for (size_t first = 0; first < data->count; first += (size_t)STRIP * VEC_LANES) {
        size_t left = (data->count - first + VEC_LANES - 1) / VEC_LANES;
        size_t blocks = left < STRIP ? left : STRIP;
        vec mu[STRIP];
        vec gradient[STRIP][MAX_PARAMETERS];
        vec_loss loss[STRIP];
        for (size_t i = 0; i < blocks; i++) {
            mu[i] = hazard(c, kernel_ages(data, first + i * VEC_LANES), gradient[i]);
        }
        for (size_t i = 0; i < blocks; i++) {
            loss[i] = kernel_loss(data, first + i * VEC_LANES, mu[i]);
        }
        for (size_t i = 0; i < blocks; i++) {
            objective += loss[i].objective;
            kernel_accumulate(count, loss[i], gradient[i], descent, information);
        }
    }
    kernel_finish(count, objective, descent, information, sums);
}

VEC_INLINE void kernel_evaluate(vec_hazard hazard, size_t count, const curve *c,
                                const observations *data, double *mu, double *jacobian) {
    for (size_t row = 0; row < data->count; row += VEC_LANES) {
        vec gradient[MAX_PARAMETERS];
        vec_store(mu + row, hazard(c, kernel_ages(data, row), gradient));
        for (size_t j = 0; jacobian != NULL && j < count; j++) {
            vec_store(jacobian + j * data->padded_count + row, gradient[j]);
        }
    }
}

/* Defines `pass` and `evaluate` for a hazard of `count` coordinates. */
#define LAW_KERNEL(hazard, count)                                                                  \
    static void pass(const curve *c, const observations *data, normal_equations *sums) {           \
        kernel_pass(hazard, count, c, data, sums);                                                 \
    }                                                                                              \
    static void evaluate(const curve *c, const observations *data, double *mu, double *jacobian) { \
        kernel_evaluate(hazard, count, c, data, mu, jacobian);                                     \
    }

#endif
