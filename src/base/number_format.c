/* printf needs a trial and a strtod for each length, and would cost more than the fits do. */
#include "base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 17, SPELT_DIGITS = 20 };

/* The value is digits * 10^exponent. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

static decimal digits_by_printf(double value) {
    decimal result = {0, 0};
    for (int count = 15; count <= MOST_DIGITS; count++) {
        char text[2 * NUMBER_TEXT_SIZE];
        snprintf(text, sizeof text, "%.*e", count - 1, value);
        if (count < MOST_DIGITS && strtod(text, NULL) != value) {
            continue;
        }
        const char *at = text;
        for (; *at != 'e'; at++) {
            if (*at >= '0' && *at <= '9') {
                result.digits = result.digits * 10 + (uint64_t)(*at - '0');
            }
        }
        result.exponent = (int)strtol(at + 1, NULL, 10) - (count - 1);
        break;
    }
    return result;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

static wide power_of_five(int power) {
    static const uint64_t small[] = {
        1,      5,       25,      125,      625,       3125,       15625,      78125,
        390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625, 30517578125};
    return (wide)small[(unsigned)power % 16] * (power < 16 ? 1 : 5 * small[15]);
}

/* From 1e-14 to 1e14, value * 10^k is an exact 128-bit fixed-point number. */
static decimal shortest_digits(double value) {
    if (value < 1e-14 || value >= 1e14) {
        return digits_by_printf(value);
    }
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden_bit = UINT64_C(1) << 52;
    uint64_t mantissa = (bits & (hidden_bit - 1)) | hidden_bit;
    int binary_exponent = (int)(bits >> 52) - 1023;
    int decade = (int)(binary_exponent * 0.3010299956639812 + 100) - 100; /* or one too low */
    int k = 16 - decade;
    if ((power_of_five(k) * mantissa) >> (52 - binary_exponent - k) >= 100000000000000000U) {
        k--;
    }
    for (int power = k - 2;; power++) {
        wide spacing = power_of_five(power); /* between neighbouring doubles, scaled */
        wide scaled = spacing * mantissa;
        int shift = 52 - binary_exponent - power;
        wide rounded = (scaled + ((wide)1 << (shift - 1))) >> shift;
        wide back = rounded << shift;
        /* Below a power of two the doubles are twice as dense. */
        wide gap = back > scaled ? 2 * (back - scaled)
                                 : (mantissa == hidden_bit ? 4 : 2) * (scaled - back);
        if (gap < spacing || power == k) {
            return (decimal){(uint64_t)rounded, -power};
        }
    }
}
#else
#define shortest_digits digits_by_printf
#endif

/* In fours, whose divisions do not wait for each other. Returns the first digit that counts. */
static const char *spell(uint64_t number, char digits[SPELT_DIGITS]) {
    char *at = digits + SPELT_DIGITS;
    do {
        unsigned four = (unsigned)(number % 10000);
        number /= 10000;
        at -= 4;
        at[0] = (char)('0' + four / 1000);
        at[1] = (char)('0' + four / 100 % 10);
        at[2] = (char)('0' + four / 10 % 10);
        at[3] = (char)('0' + four % 10);
    } while (number > 0);
    while (*at == '0' && at + 1 < digits + SPELT_DIGITS) {
        at++;
    }
    return at;
}

static char *put(char *at, const char *text, int count) {
    memcpy(at, text, (size_t)count);
    return at + count;
}

static char *put_scientific(char *at, const char *digits, int count, int exponent) {
    *at++ = digits[0];
    if (count > 1) {
        *at++ = '.';
        at = put(at, digits + 1, count - 1);
    }
    at = put(at, exponent < 0 ? "e-" : "e+", 2);
    exponent = abs(exponent);
    if (exponent >= 100) {
        *at++ = (char)('0' + exponent / 100);
    }
    *at++ = (char)('0' + exponent / 10 % 10);
    *at++ = (char)('0' + exponent % 10);
    return at;
}

size_t number_format(double value, char text[NUMBER_TEXT_SIZE]) {
    static const char zeros[] = "0000000000000000";
    decimal number = value == 0 ? (decimal){0, 0} : shortest_digits(fabs(value));
    char buffer[SPELT_DIGITS];
    const char *digits = spell(number.digits, buffer);
    int count = (int)(buffer + SPELT_DIGITS - digits);
    for (; count > 1 && digits[count - 1] == '0'; count--) {
        number.exponent++;
    }
    int before_point = count + number.exponent;

    char *at = put(text, "-", value < 0);
    if (before_point < -3 || before_point > 15) {
        at = put_scientific(at, digits, count, before_point - 1);
    } else if (before_point <= 0) {
        at = put(put(put(at, "0.", 2), zeros, -before_point), digits, count);
    } else if (before_point >= count) {
        at = put(put(at, digits, count), zeros, before_point - count);
    } else {
        at = put(put(at, digits, before_point), ".", 1);
        at = put(at, digits + before_point, count - before_point);
    }
    *at = '\0';
    return (size_t)(at - text);
}
