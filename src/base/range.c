#include "base/range.h"

#include "base/number.h"

#include <math.h>

const char *range_scan(const char *text, range *result) {
    const char *at = number_scan(text, &result->first);
    if (at == NULL || result->first < 0) {
        return NULL;
    }
    result->last = result->first;
    if (*at == '+' || (*at == '-' && (at[1] == '\0' || at[1] == ','))) {
        result->last = INFINITY;
        return at + 1;
    }
    if (*at == '-') {
        at = number_scan(at + 1, &result->last);
    }
    return result->last >= result->first ? at : NULL;
}

size_t range_list_expand(const char *list, double *values, size_t most) {
    size_t count = 0;
    do {
        range span;
        double step = 1;
        list = range_scan(list, &span);
        if (list != NULL && *list == ':') {
            list = number_scan(list + 1, &step);
        }
        if (list == NULL || (*list != ',' && *list != '\0') || step <= 0) {
            return 0;
        }
        double steps = floor((span.last - span.first) / step + 1e-9);
        if (steps >= (double)(most - count)) {
            return 0;
        }
        for (size_t i = 0; i <= (size_t)steps; i++) {
            /* Rounded, so that steps of 0.1 give 65.3 and not 65.30000000000001. */
            values[count++] =
                i == 0 ? span.first : round((span.first + (double)i * step) * 1e9) / 1e9;
        }
    } while (*list++ == ',');
    return count;
}
