/* Between the death rate and the probability of dying of one closed interval. */
#ifndef MORTLAW_LIFETABLE_CONVERSION_H
#define MORTLAW_LIFETABLE_CONVERSION_H

#include "options/options.h"

typedef struct interval {
    double age;
    double width;
    double ax; /* NaN under a method that does not use it */
    double mx; /* one of these two is given, and the other NaN */
    double qx;
    double lived;
} interval;

/* Fills in the rest. False if the method breaks down at so high a rate, and a constant force was
 * used in its place. */
bool interval_convert(interval *row, table_method method);

/* Coale and Demeny's years lived by those who die at 0, and at 1-4. Any other sex gets the mean. */
double coale_demeny(const char *sex, double m0, bool is_first_year);

#endif
