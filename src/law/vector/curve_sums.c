/* The objective and normal equations of one curve, by any kernel. */
#include "law/curve.h"
#include "law/kernel.h"
#include "law/vector/builds.h"

/* For a kernel that has no fused pass. */
static void sum_from_jacobian(law_kernel kernel, size_t count, const curve *c,
                              const observations *data, vec_sums *sums) {
    double *jacobian = data->work + data->padded_count;
    kernel.evaluate(c, data, data->work, jacobian);
    sums_clear(count, sums);
    for (size_t row = 0; row < data->count; row += VEC_LANES) {
        vec gradient[MAX_PARAMETERS];
        for (size_t j = 0; j < count; j++) {
            gradient[j] = vec_load(jacobian + j * data->padded_count + row);
        }
        kernel_accumulate(count, kernel_loss(data->loss, data, row, vec_load(data->work + row)),
                          gradient, sums);
    }
}

bool LAW_SYMBOL(curve_sums, LAW_ISA)(law_kernel kernel, size_t count, curve *c,
                                     const observations *data, normal_equations *sums) {
    vec_sums by_lane;
    if (kernel.pass != NULL) {
        vec_curve lanes;
        curve_to_lanes(count, c, &lanes);
        memset(lanes.terms, 0, sizeof lanes.terms);
        kernel.pass(&lanes, data, &by_lane);
        terms_from_lane(MAX_TERMS, &lanes, 0, c);
    } else if (curve_prepare(c)) {
        sum_from_jacobian(kernel, count, c, data, &by_lane);
    } else {
        return false;
    }
    sums_across_lanes(count, &by_lane, sums);
    return true;
}
