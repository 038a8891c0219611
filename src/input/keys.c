#include "input/keys.h"

#include "base/error.h"
#include "base/number.h"

#include <string.h>
#include <strings.h>

const char *sex_normalised(const char *text) {
    static const char *const spellings[][5] = {{"female", "females", "f", "women", "woman"},
                                               {"male", "males", "m", "men", "man"},
                                               {"all", "total", "both", "both sexes", "t"}};
    for (size_t sex = 0; sex < COUNT_OF(spellings); sex++) {
        for (size_t i = 0; i < COUNT_OF(spellings[0]); i++) {
            if (strcasecmp(text, spellings[sex][i]) == 0) {
                return spellings[sex][0];
            }
        }
    }
    return text;
}

int key_compare(const char *a, const char *b) {
    if (strcmp(a, b) == 0) {
        return 0;
    }
    double x = 0;
    double y = 0;
    bool a_is_number = number_scan(a, &x) != NULL;
    bool b_is_number = number_scan(b, &y) != NULL;
    if (a_is_number != b_is_number) {
        return a_is_number ? -1 : 1;
    }
    return a_is_number && x != y ? (x < y ? -1 : 1) : strcmp(a, b);
}
