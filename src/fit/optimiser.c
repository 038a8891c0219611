#include "fit/optimiser.h"

#include "fit/levmar.h"
#include "fit/search_state.h"

#include <stdlib.h>

/* Starts are only solved well enough to be compared. The winner gets the remaining digits. */
static const effort COMPARING = {1e-8, 150};
static const effort FINISHING = {1e-13, 1000};
enum { FINISHING_ROUNDS = 30 };

/* A law that leaves more than this share of a constant's objective may have distant optima. The
 * share is halved for each parameter past the second. */
static const double ROUGH_SHARE = 0.16;

void attempt_improve(const solver *method, problem *p, attempt *a, effort limit) {
    const law *form = a->curve.form;
    method->improve(method->workspace, p, a, limit);
    if (a->outcome == CONVERGED || form->change_chart == NULL) {
        return;
    }
    attempt moved = *a;
    if (form->change_chart(&moved.curve) && attempt_evaluate(p, &moved)) {
        method->improve(method->workspace, p, &moved, limit);
        double gain = a->sums.objective - moved.sums.objective;
        if (gain > negligible_gain(p, a->sums.objective, limit.tolerance)) {
            *a = moved;
        }
    }
}

static bool begin_attempt(const search *s, const curve *start, attempt *a) {
    problem *p = &s->optimum->problem;
    a->outcome = UNFINISHED;
    a->curve = *start;
    for (size_t j = 0; j < p->count; j++) {
        a->curve.w[j] = clamp(start->w[j], p->limits.lower[j], p->limits.upper[j]);
    }
    return attempt_evaluate(p, a);
}

/* A tie goes to the earlier start, which is the simpler curve. */
static void pursue(const search *s, attempt *a) {
    attempt *best = &s->optimum->best;
    attempt_improve(&s->optimiser->solver, &s->optimum->problem, a, COMPARING);
    double margin = negligible_gain(&s->optimum->problem, best->sums.objective, 1e-11);
    bool wins = best->outcome == INVALID || a->sums.objective < best->sums.objective - margin;
    if (best->outcome != INVALID && s->optimum->rival_count < MOST_RIVALS) {
        s->optimum->rivals[s->optimum->rival_count++] = wins ? best->curve : a->curve;
    }
    if (wins) {
        *best = *a;
    }
}

void search_from(search *s, const curve *start) {
    attempt a;
    if (begin_attempt(s, start, &a)) {
        pursue(s, &a);
    }
}

void search_offer(search *s, const curve *start) {
    attempt a;
    if (!begin_attempt(s, start, &a)) {
        return;
    }
    size_t place = s->offer_count;
    s->offer_count += s->offer_count < KEPT_OFFERS;
    for (; place > 0 && a.sums.objective < s->offers[place - 1].sums.objective; place--) {
        if (place < KEPT_OFFERS) {
            s->offers[place] = s->offers[place - 1];
        }
    }
    if (place < KEPT_OFFERS) {
        s->offers[place] = a;
    }
}

void search_from_best_offers(search *s) {
    for (size_t i = 0; i < s->offer_count; i++) {
        pursue(s, &s->offers[i]);
    }
    s->offer_count = 0;
}

bool search_is_rough(const search *s) {
    const attempt *best = &s->optimum->best;
    double share = 4 * ROUGH_SHARE / (double)(1U << s->optimum->problem.count);
    return s->optimiser->original == NULL &&
           (best->outcome != CONVERGED ||
            best->sums.objective > share * s->sample->constant_objective);
}

const curve *search_fit_of(search *s, const char *name) {
    const registered_law *entry = registry_find(name);
    const attempt *best = entry == NULL ? NULL : &optimiser_fit(s->optimiser, entry)->best;
    return best == NULL || best->outcome == INVALID ? NULL : &best->curve;
}

/* A whole round of steps that gains next to nothing is a crawl along a ridge with no end. */
static void finish(const search *s, attempt *best) {
    best->outcome = UNFINISHED;
    for (int round = 0; round < FINISHING_ROUNDS && best->outcome == UNFINISHED; round++) {
        double before = best->sums.objective;
        attempt_improve(&s->optimiser->solver, &s->optimum->problem, best, FINISHING);
        if (best->outcome == UNFINISHED && before - best->sums.objective < 1e-7 * before) {
            best->outcome = STALLED;
        }
    }
}

/* The user's values, with the rest from the best fit so far. */
static void search_from_wishes(search *s, const control *wishes) {
    const registered_law *searched = (const registered_law *)s->form;
    const registered_law *entry = searched->origin == wishes->entry ? searched : wishes->entry;
    if (!wishes->has_start || entry->form != searched) {
        return;
    }
    double parameters[MAX_PARAMETERS] = {0};
    if (s->optimum->best.outcome != INVALID) {
        entry->definition.publish(&s->optimum->best.curve, parameters);
    }
    for (size_t j = 0; j < entry->info.parameter_count; j++) {
        parameters[j] = isnan(wishes->start[j]) ? parameters[j] : wishes->start[j];
    }
    curve c;
    if (s->form->start == NULL) {
        search_around(s, parameters);
    } else if (curve_from_parameters(entry, parameters, s->sample->centre, &c)) {
        search_from(s, &c);
    }
}

static void set_limits(const registered_law *form, const observations *data, box *limits) {
    const coordinates *map = &form->coordinates;
    for (size_t k = 0; k < form->coordinate_count; k++) {
        size_t j = map->parameter_of[k];
        double lower = form->has_plain_coordinates ? map->limits.lower[j] : -INFINITY;
        double upper = form->has_plain_coordinates ? map->limits.upper[j] : INFINITY;
        limits->lower[k] = map->logs >> k & 1 ? log(lower) : lower;
        limits->upper[k] = map->logs >> k & 1 ? log(upper) : upper;
    }
    if (form->definition.bounds != NULL) {
        form->definition.bounds(data->x[data->count - 1], limits);
    }
}

/* The registry, the user's own laws, and a constrained copy of each. */
static size_t most_laws(void) {
    return 2 * (registry_count() + MOST_OWN_LAWS);
}

const optimum *optimiser_fit(optimiser *o, const registered_law *entry) {
    const registered_law *form = entry->form;
    optimum *result = &o->optima[form->index];
    if (result->is_known) {
        return result;
    }
    const observations *data = &o->sample->data;
    problem *p = &result->problem;
    *p = (problem){.data = data,
                   .kernel = form->kernels[o->isa],
                   .shared = shared_kernels_for(o->isa),
                   .count = form->coordinate_count,
                   .signal = o->sample->signal};
    set_limits(form, data, &p->limits);
    result->is_known = true;
    result->rival_count = 0;
    result->best.outcome = INVALID;
    result->best.sums.objective = 0;

    search s;
    s.optimiser = o;
    s.sample = o->sample;
    s.form = &form->definition;
    s.optimum = result;
    s.offer_count = 0;
    if (s.form->start != NULL) {
        s.form->start(&s);
    }
    for (size_t i = 0; i < o->control_count; i++) {
        search_from_wishes(&s, &o->controls[i]);
    }
    const optimum *before = o->original == NULL ? NULL : &o->original->optima[form->index];
    if (before != NULL && before->is_known && before->best.outcome != INVALID) {
        search_from(&s, &before->best.curve);
    }
    if (result->best.outcome != INVALID) {
        finish(&s, &result->best);
    }
    return result;
}

bool optimiser_init(optimiser *o, sample *s, solver_kind kind) {
    *o = (optimiser){.sample = s,
                     .solver = {kind == SOLVER_GSL ? gsl_solver_improve : levmar_improve, &o->gsl},
                     .isa = kind == SOLVER_PORTABLE ? ISA_PORTABLE : instruction_set_best(),
                     .optima = calloc(most_laws(), sizeof(optimum))};
    return o->optima != NULL;
}

void optimiser_forget(optimiser *o) {
    for (size_t i = 0; i < most_laws(); i++) {
        o->optima[i].is_known = false;
    }
}

void optimiser_free(optimiser *o) {
    gsl_solver_free(&o->gsl);
    free(o->optima);
    o->optima = NULL;
}
