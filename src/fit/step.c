#include "fit/step.h"

#include "fit/vector/step.h"

double step_within_bounds(const problem *p, const attempt *from, double *w) {
    vec_box limits;
    vec_curve origin;
    vec_sums sums;
    vec end[MAX_PARAMETERS];
    curve_to_lanes(p->count, &from->curve, &origin);
    sums_clear(p->count, &sums);
    sums_to_lane(p->count, &from->sums, &sums, 0);
    for (size_t j = 0; j < p->count; j++) {
        limits.lower[j] = vec_all(p->limits.lower[j]);
        limits.upper[j] = vec_all(p->limits.upper[j]);
    }
    vec gain = step_in_lanes(p->count, &limits, origin.w, &sums, NULL, (vec_mask){-1}, end);
    for (size_t j = 0; j < p->count; j++) {
        w[j] = end[j][0];
    }
    return gain[0];
}

outcome outcome_at_rest(const problem *p, const attempt *a) {
    double w[MAX_PARAMETERS];
    double gain = step_within_bounds(p, a, w);
    return gain <= STALL_GAINS * negligible_gain(p, a->sums.objective, STALL_TOLERANCE) ? CONVERGED
                                                                                        : STALLED;
}
