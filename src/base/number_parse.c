#include "base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXACT_DIGITS = 15, EXACT_POWER = 22, KEPT_DIGITS = 40, LARGEST_EXPONENT = 100000 };

/* The value is digits * 10^exponent. */
typedef struct decimal {
    char digits[KEPT_DIGITS];
    int count;
    long exponent;
    uint64_t as_integer; /* valid up to EXACT_DIGITS */
} decimal;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *scan_digits(const char *at, bool after_point, decimal *number) {
    for (; is_digit(*at); at++) {
        number->exponent -= after_point;
        if (number->count == KEPT_DIGITS) {
            number->exponent++;
        } else if (number->count > 0 || *at != '0') {
            number->digits[number->count++] = *at;
            number->as_integer = number->as_integer * 10 + (uint64_t)(*at - '0');
        }
    }
    return at;
}

static const char *scan_exponent(const char *at, decimal *number) {
    if (*at != 'e' && *at != 'E') {
        return at;
    }
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*digit)) {
        return at;
    }
    long power = 0;
    for (; is_digit(*digit); digit++) {
        power = power < LARGEST_EXPONENT ? power * 10 + (*digit - '0') : power;
    }
    number->exponent += at[1] == '-' ? -power : power;
    return digit;
}

static double to_double(const decimal *number) {
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* One operation on two exact doubles rounds correctly. */
    if (number->count <= EXACT_DIGITS && labs(number->exponent) <= EXACT_POWER) {
        double whole = (double)number->as_integer;
        return number->exponent < 0 ? whole / powers[-number->exponent]
                                    : whole * powers[number->exponent];
    }
    /* Without a decimal point, strtod does not depend on the locale. */
    char text[KEPT_DIGITS + 32];
    snprintf(text, sizeof text, "0%.*se%ld", number->count, number->digits, number->exponent);
    return strtod(text, NULL);
}

const char *number_scan(const char *text, double *value) {
    const char *at = text + (*text == '-' || *text == '+');
    if (!is_digit(at[*at == '.'])) {
        return NULL;
    }
    decimal number = {.count = 0};
    at = scan_digits(at, false, &number);
    if (*at == '.') {
        at = scan_digits(at + 1, true, &number);
    }
    at = scan_exponent(at, &number);
    double magnitude = to_double(&number);
    *value = *text == '-' && magnitude > 0 ? -magnitude : magnitude;
    return isfinite(magnitude) ? at : NULL;
}

bool number_parse(const char *text, double *value) {
    const char *end = number_scan(text, value);
    return end != NULL && *end == '\0';
}
