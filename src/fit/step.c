#include "fit/step.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 4")

typedef double matrix[MAX_PARAMETERS][MAX_PARAMETERS];

/* Below this share of its diagonal, a pivot is rounding error. */
static const double SMALLEST_PIVOT = 1e-14;

INLINE double symmetric(const normal_equations *sums, size_t j, size_t k) {
    return j >= k ? sums->information[j][k] : sums->information[k][j];
}

/* Solves the damped normal equations by LDL', in place in `step`, which holds the right side.
 * Held coordinates, and those that the others already account for, get a step of 0. */
INLINE void solve_free(size_t count, const normal_equations *sums, const double *damping,
                       unsigned held, double *step) {
    matrix lower;
    matrix scaled; /* lower times the pivots */
    double inverse[MAX_PARAMETERS];
    UNROLLED for (size_t j = 0; j < count; j++) {
        double pivot = sums->information[j][j] + damping[j];
        UNROLLED for (size_t k = 0; k < j; k++) {
            double sum = sums->information[j][k];
            UNROLLED for (size_t m = 0; m < k; m++) {
                sum -= scaled[j][m] * lower[k][m];
            }
            scaled[j][k] = sum;
            lower[j][k] = sum * inverse[k];
            pivot -= sum * lower[j][k];
            step[j] -= lower[j][k] * step[k];
        }
        bool moves = !(held >> j & 1) && pivot > SMALLEST_PIVOT * sums->information[j][j] + 1e-290;
        inverse[j] = moves ? 1 / pivot : 0;
    }
    UNROLLED for (size_t back = 1; back <= count; back++) {
        size_t j = count - back;
        step[j] *= inverse[j];
        UNROLLED for (size_t k = j + 1; k < count; k++) {
            step[j] -= lower[k][j] * step[k];
        }
    }
}

/* Moves w along `step` as far as the bounds allow. Returns the bit of the bound that stopped it. */
INLINE unsigned advance(size_t count, const box *limits, const double *step, double *w) {
    double share = 1;
    size_t blocked = count;
    UNROLLED for (size_t j = 0; j < count; j++) {
        double room = (step[j] < 0 ? limits->lower[j] : limits->upper[j]) - w[j];
        if (fabs(room) < share * fabs(step[j])) {
            share = room / step[j];
            blocked = j;
        }
    }
    UNROLLED for (size_t j = 0; j < count; j++) {
        double bound = step[j] < 0 ? limits->lower[j] : limits->upper[j];
        w[j] = j == blocked ? bound
                            : clamp(w[j] + share * step[j], limits->lower[j], limits->upper[j]);
    }
    return blocked == count ? 0 : 1U << blocked;
}

/* An active set: each bound that blocks the step is held, and the rest is solved for again. */
INLINE double step_of_size(size_t count, const problem *p, const attempt *from,
                           const double *damping, double *w) {
    const normal_equations *sums = &from->sums;
    const double *origin = from->curve.w;
    double remaining[MAX_PARAMETERS]; /* the descent at w */
    unsigned held = 0;
    UNROLLED for (size_t j = 0; j < count; j++) {
        w[j] = origin[j];
        remaining[j] = sums->descent[j];
        held |= (unsigned)(w[j] == (remaining[j] <= 0 ? p->limits.lower[j] : p->limits.upper[j]))
                << j;
    }
    for (;;) {
        double step[MAX_PARAMETERS];
        UNROLLED for (size_t j = 0; j < count; j++) {
            step[j] = remaining[j] - damping[j] * (w[j] - origin[j]);
        }
        solve_free(count, sums, damping, held, step);
        unsigned blocked = advance(count, &p->limits, step, w);
        double gain = 0;
        UNROLLED for (size_t j = 0; j < count; j++) {
            remaining[j] = sums->descent[j];
            UNROLLED for (size_t k = 0; k < count; k++) {
                remaining[j] -= symmetric(sums, j, k) * (w[k] - origin[k]);
            }
            gain += (w[j] - origin[j]) * (sums->descent[j] + remaining[j]);
        }
        if ((blocked & ~held) == 0) {
            return gain;
        }
        held |= blocked;
    }
}

double step_within_bounds(const problem *p, const attempt *from, const double *damping, double *w) {
    static const double none[MAX_PARAMETERS] = {0};
    damping = damping == NULL ? none : damping;
    switch (p->count) { /* with a constant size, the loops unroll into registers */
    case 2:
        return step_of_size(2, p, from, damping, w);
    case 3:
        return step_of_size(3, p, from, damping, w);
    case 4:
        return step_of_size(4, p, from, damping, w);
    default:
        return step_of_size(p->count, p, from, damping, w);
    }
}

outcome outcome_at_rest(const problem *p, const attempt *a) {
    double w[MAX_PARAMETERS];
    double gain = step_within_bounds(p, a, NULL, w);
    return gain <= 100 * negligible_gain(p, a->sums.objective, 1e-9) ? CONVERGED : STALLED;
}
