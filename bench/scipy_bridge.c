/* What peer_scipy.py needs beyond the exported functions of recording.h and residuals.h. */
#include "residuals.h"

/* peer_scipy.py declares the same fields. */
typedef struct start_view {
    residuals *residuals;
    const char *keys;
    const char *law;
    size_t rows;
    size_t count;
    const double *w;
    const double *lower;
    const double *upper;
} start_view;

/* False past the last start. The view lasts until the next call. */
MORTLAW_API bool recording_view(const recording *seen, size_t index, start_view *view);

bool recording_view(const recording *seen, size_t index, start_view *view) {
    static residuals current;
    if (index >= seen->count) {
        return false;
    }
    const start *from = &seen->starts[index];
    const problem *p = from->problem;
    residuals_begin(&current, from, false);
    *view = (start_view){&current, from->keys,    from->curve.form->name, p->data->count,
                         p->count, from->curve.w, p->limits.lower,        p->limits.upper};
    return true;
}
