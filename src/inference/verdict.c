#include "inference/verdict.h"

bool record_skip(record *r, const sample *s) {
    size_t parameters = r->entry->info.parameter_count;
    if (s->data.count <= parameters) {
        record_set_status(r, MORTLAW_FIT_SKIPPED,
                          "too few rows: %zu parameters need at least %zu, and %zu can be used",
                          parameters, parameters + 1, s->data.count);
    } else if (!(s->constant_rate > 0)) {
        record_set_status(r, MORTLAW_FIT_SKIPPED, "there are no deaths in these ages");
    } else if (r->entry->form->definition->needs_positive_age && s->data.x[0] == 0) {
        record_set_status(r, MORTLAW_FIT_SKIPPED,
                          "this law does not cover exact age 0; leave it out with --ages");
    }
    return r->fit.status == MORTLAW_FIT_SKIPPED;
}

static const char *reduction_message(const law *form, unsigned at_lower, unsigned *explained) {
    for (size_t i = 0; i < MAX_REDUCTIONS && form->reductions[i].message != NULL; i++) {
        if ((form->reductions[i].at_lower & ~at_lower) == 0) {
            *explained = at_lower;
            return form->reductions[i].message;
        }
    }
    return NULL;
}

void record_judge(record *r, const optimum *found, double variance) {
    const attempt *best = &found->best;
    if (best->outcome == INVALID || best->outcome == UNFINISHED) {
        record_set_status(r, MORTLAW_FIT_FAILED, "%s",
                          best->outcome == INVALID
                              ? "the objective overflows at every start: check the rates' size"
                              : "the search did not converge");
        return;
    }
    r->curve = best->curve;
    r->spread.deviation = sqrt(variance);
    unsigned at_lower = 0;
    unsigned at_upper = 0;
    for (size_t j = 0; j < found->problem.count; j++) {
        at_lower |= (unsigned)(best->curve.w[j] == found->problem.limits.lower[j]) << j;
        at_upper |= (unsigned)(best->curve.w[j] == found->problem.limits.upper[j]) << j;
    }
    unsigned explained = 0;
    const char *reduced = reduction_message(r->curve.form, at_lower, &explained);
    if (((at_lower | at_upper) & ~explained) != 0) {
        record_set_status(r, MORTLAW_FIT_BOUNDARY,
                          "as steep as the law can be: it follows a jump or a single age, not a "
                          "trend, and has no intervals");
    } else if (best->outcome == STALLED || !spread_init(&r->spread, found)) {
        record_set_status(r, MORTLAW_FIT_BOUNDARY,
                          "%s%sthese data do not determine the parameters, so there are no "
                          "intervals",
                          reduced == NULL ? "" : reduced, reduced == NULL ? "" : "; ");
    } else if (reduced != NULL) {
        r->fit.status = MORTLAW_FIT_BOUNDARY;
        r->fit.message = reduced;
    }
}
