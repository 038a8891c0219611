#include "lifetable/conversion.h"

#include <string.h>

double coale_demeny(const char *sex, double m0, bool is_first_year) {
    double of_men = is_first_year ? (m0 < 0.107 ? 0.045 + 2.684 * m0 : 0.330)
                                  : (m0 < 0.107 ? 1.651 - 2.816 * m0 : 1.352);
    double of_women = is_first_year ? (m0 < 0.107 ? 0.053 + 2.8 * m0 : 0.350)
                                    : (m0 < 0.107 ? 1.522 - 1.518 * m0 : 1.361);
    return strcmp(sex, "male") == 0     ? of_men
           : strcmp(sex, "female") == 0 ? of_women
                                        : (of_men + of_women) / 2;
}

static bool by_separation(interval *row) {
    double n = row->width;
    if (isnan(row->qx) && row->ax * row->mx >= 1) {
        return false;
    }
    row->qx = isnan(row->qx) ? n * row->mx / (1 + (n - row->ax) * row->mx) : row->qx;
    row->lived = n - (n - row->ax) * row->qx;
    row->mx = isnan(row->mx) ? row->qx / row->lived : row->mx;
    return true;
}

/* -ln(1 - q) = linear m + square m^2. A constant force has no square. */
static bool by_hazard(interval *row, double linear, double square) {
    if (isnan(row->qx)) {
        if (linear + 2 * square * row->mx <= 0) { /* past here, q would fall as m rises */
            return false;
        }
        row->qx = -expm1(-row->mx * (linear + square * row->mx));
    } else {
        double hazard = -log1p(-row->qx);
        double discriminant = linear * linear + 4 * square * hazard;
        if (discriminant <= 0) {
            return false;
        }
        row->mx = 2 * hazard / (linear + sqrt(discriminant));
    }
    row->lived = row->mx > 0 ? row->qx / row->mx : row->width;
    return true;
}

static bool by_reed_merrell(interval *row) {
    double n = row->width;
    if (row->age == 1 && n == 4) {
        return by_hazard(row, 4 * 0.9806, -4 * 2.079);
    }
    if (row->age != 0 || n != 1) {
        return by_hazard(row, n, 0.008 * n * n * n);
    }
    bool holds = by_hazard(row, 0.9539, -0.5509);
    row->lived = 1 - (1 - row->ax) * row->qx;
    return holds;
}

bool interval_convert(interval *row, table_method method) {
    if (row->qx == 1 &&
        !isnan(row->ax)) { /* only a separation factor says when the last ones die */
        return by_separation(row);
    }
    bool holds = method == METHOD_USUAL ? by_separation(row)
                                        : method == METHOD_REED_MERRELL && by_reed_merrell(row);
    if (!holds) {
        by_hazard(row, row->width, 0);
    }
    return holds || method == METHOD_CONSTANT_FORCE;
}
