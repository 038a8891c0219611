#ifndef MORTLAW_BASE_RANGE_H
#define MORTLAW_BASE_RANGE_H

#include <stdbool.h>
#include <stddef.h>

/* Both ends belong to the range. */
typedef struct range {
    double first;
    double last;
} range;

/* Reads "65", "65-98", or "80-" and "80+" for no end. Returns where it stopped, or NULL. */
const char *range_scan(const char *text, range *result);

/* Spells out a list such as "65,80-110:5". Returns the count, or 0 if the list is bad or too long.
 */
size_t range_list_expand(const char *list, double *values, size_t most);

static inline bool range_holds(range span, double value) {
    return value >= span.first && value <= span.last;
}

static inline bool ranges_hold(const range *spans, size_t count, double value) {
    for (size_t i = 0; i < count; i++) {
        if (range_holds(spans[i], value)) {
            return true;
        }
    }
    return false;
}

#endif
