/* Levenberg-Marquardt on the normal equations. It tries the plain Gauss-Newton step first, because
 * the starts are good, and damps only once a step has failed. */
#include "fit/levmar.h"

#include "fit/step.h"

typedef struct damper {
    double strength;
    double growth;
    double scale[MAX_PARAMETERS]; /* the largest recent curvature of each coordinate */
    double diagonal[MAX_PARAMETERS];
} damper;

static const double FIRST_STRENGTH = 1e-4;

static void damper_follow(damper *d, size_t count, const normal_equations *sums) {
    for (size_t j = 0; j < count; j++) {
        double faded = d->scale[j] / 4;
        d->scale[j] = sums->information[j][j] > faded ? sums->information[j][j] : faded;
    }
}

/* Nielsen's rule, relaxing faster when the model is good. */
static void damper_accept(damper *d, double gain_ratio) {
    double miss = 2 * gain_ratio - 1;
    double factor = 1 - miss * miss * miss;
    d->strength *= factor > 0.2 ? factor : 0.2;
    d->growth = 3;
    if (gain_ratio < 0.25 && d->strength == 0) {
        d->strength = FIRST_STRENGTH;
    }
}

static void damper_reject(damper *d) {
    d->strength = d->strength == 0 ? FIRST_STRENGTH : d->strength * d->growth;
    d->growth *= 2;
}

void levmar_improve(void *workspace, problem *p, attempt *a, effort limit) {
    (void)workspace;
    attempt spare;
    spare.curve = a->curve;
    attempt *current = a;
    attempt *trial = &spare;
    damper d = {.growth = 3};
    damper_follow(&d, p->count, &a->sums);
    double objective_at_restart = INFINITY;
    outcome result = UNFINISHED;
    for (int used = 0; used < limit.evaluations; used++) {
        for (size_t j = 0; j < p->count; j++) {
            d.diagonal[j] = d.strength * d.scale[j];
        }
        double objective = current->sums.objective;
        double negligible = negligible_gain(p, objective, limit.tolerance);
        double predicted = step_within_bounds(p, current, d.diagonal, trial->curve.w);
        if (!(predicted > negligible)) {
            /* Either this is the optimum, or the damping hides a long valley. */
            if (d.strength == 0 ||
                step_within_bounds(p, current, NULL, trial->curve.w) <= 4 * negligible) {
                result = CONVERGED;
                break;
            }
            if (objective_at_restart - objective <= 4 * negligible) {
                result = outcome_at_rest(p, current);
                break;
            }
            objective_at_restart = objective;
            d = (damper){.strength = 1e-13, .growth = 3};
            damper_follow(&d, p->count, &current->sums);
        } else if (attempt_evaluate(p, trial) && trial->sums.objective < objective) {
            damper_accept(&d, (objective - trial->sums.objective) / predicted);
            damper_follow(&d, p->count, &trial->sums);
            attempt *former = current;
            current = trial;
            trial = former;
        } else {
            damper_reject(&d);
        }
    }
    if (current != a) {
        *a = *current;
    }
    a->outcome = result;
}
