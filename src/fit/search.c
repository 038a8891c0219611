/* Takes the starts that a law or the user proposes for one sample. */
#include "fit/search_state.h"

static curve within_bounds(const search *s, const curve *start) {
    const problem *p = &s->optimum->problem;
    curve c = *start;
    for (size_t j = 0; j < p->count; j++) {
        c.w[j] = clamp(c.w[j], p->limits.lower[j], p->limits.upper[j]);
    }
    return c;
}

void search_from(search *s, const curve *start) {
    curve c = within_bounds(s, start);
    pursuits_add(s->optimiser->pending, s->optimum, &c);
}

void search_offer(search *s, const curve *start) {
    attempt a;
    a.curve = within_bounds(s, start);
    if (!attempt_evaluate(&s->optimum->problem, &a)) {
        return;
    }
    size_t place = s->offer_count;
    s->offer_count += s->offer_count < KEPT_OFFERS;
    for (; place > 0 && a.sums.objective < s->offers[place - 1].objective; place--) {
        if (place < KEPT_OFFERS) {
            s->offers[place] = s->offers[place - 1];
        }
    }
    if (place < KEPT_OFFERS) {
        s->offers[place] = (offer){a.sums.objective, a.curve};
    }
}

void search_from_best_offers(search *s) {
    for (size_t i = 0; i < s->offer_count; i++) {
        search_from(s, &s->offers[i].curve);
    }
    s->offer_count = 0;
}

/* What one member of the group asks for, the others will. */
const optimum *search_optimum_of(search *s, const registered_law *entry) {
    optimiser_fit_group(s->optimiser, s->group, entry);
    return optimiser_fit(s->optimiser, s->member, entry);
}

const curve *search_fit_of(search *s, const char *name) {
    const registered_law *entry = registry_find(name);
    const attempt *best = entry == NULL ? NULL : &search_optimum_of(s, entry)->best;
    return best == NULL || best->outcome == INVALID ? NULL : &best->curve;
}

void search_from_wishes(search *s, const control *wishes) {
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
