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
