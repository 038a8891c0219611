#include "floor.h"

#include "base/clock.h"
#include "law/vec_maths.h"

enum { PASSES = 200, REPEATS = 3 };

double floor_of_pass(const start *from) {
    const observations *data = from->problem->data;
    /* Mu-Gamma has an exponential inside its exponential. */
    int exps_of_age = strcmp(from->curve.form->name, "mu-gamma") == 0 ? 2 : 1;
    double fastest = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double began = seconds_now();
        for (int pass = 0; pass < PASSES * exps_of_age; pass++) {
            for (size_t row = 0; row < data->count; row += VEC_LANES) {
                vec_store(data->work + row, quick_exp_held(vec_load(data->u + row) + 1e-3 * pass));
            }
        }
        fastest = fmin(fastest, seconds_now() - began);
    }
    return fastest / PASSES;
}
