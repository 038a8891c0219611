/* Widths from the ages alone. The hard part is to tell a wider group from a missing row. */
#include "input/ages.h"

static bool same(double a, double b) {
    return fabs(a - b) <= 1e-6 * fabs(b);
}

static bool is_multiple(double value, double unit) {
    return same(value, unit * round(value / unit));
}

static double gap_after(const age_row *rows, size_t count, size_t i) {
    return i + 1 < count ? rows[i + 1].start - rows[i].start : NAN;
}

/* The gap of the longest even stretch, and the smaller of two that tie. */
static double usual_gap(const age_row *rows, size_t count) {
    double usual = 1;
    size_t longest = 0;
    size_t stretch = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        double gap = gap_after(rows, count, i);
        stretch = i > 0 && same(gap, gap_after(rows, count, i - 1)) ? stretch + 1 : 1;
        if (stretch > longest || (stretch == longest && gap < usual)) {
            longest = stretch;
            usual = gap;
        }
    }
    return usual;
}

/* Tables widen to 1-4, or to a stretch of five- or ten-year groups. Any other whole multiple of
 * the usual gap is a hole. */
static bool is_hole(const age_row *rows, size_t count, size_t i, double usual) {
    double gap = gap_after(rows, count, i);
    if (gap < 1.5 * usual || !is_multiple(gap, usual)) {
        return false;
    }
    if (rows[i].start == 1 && gap == 4) {
        return gap_after(rows, count, i + 1) == 1;
    }
    bool repeats = same(gap_after(rows, count, i + 1), gap) ||
                   (i > 0 && same(gap_after(rows, count, i - 1), gap)) ||
                   (i > 0 && rows[i - 1].start == 1 && rows[i].start == 5 && gap == 5);
    return !(repeats && is_multiple(gap, 5) && is_multiple(rows[i].start, 5));
}

/* "65-69" before "70-74" includes its end; "65-70" before "70-75" does not. */
static bool ends_are_included(const age_row *rows, size_t count) {
    for (size_t i = 0; i + 1 < count; i++) {
        if (rows[i].end + 1 == rows[i + 1].start) {
            return true;
        }
    }
    for (size_t i = 0; i + 1 < count; i++) {
        if (rows[i].end == rows[i + 1].start) {
            return false;
        }
    }
    return true;
}

size_t ages_infer_widths(age_row *rows, size_t count, double *first_gap) {
    double usual = usual_gap(rows, count);
    double included_end = ends_are_included(rows, count) ? 1 : 0;
    bool has_ranges = false;
    for (size_t i = 0; i < count; i++) {
        has_ranges = has_ranges || (isfinite(rows[i].end) && rows[i].start > 0);
    }
    size_t holes = 0;
    for (size_t i = 0; i < count; i++) {
        age_row *age = &rows[i];
        double gap = gap_after(rows, count, i);
        if (isnan(age->width) && !isnan(age->end)) {
            age->width = age->end - age->start + included_end;
        } else if (isnan(age->width) && has_ranges) {
            age->width = fmin(1, gap);
        } else if (isnan(age->width)) {
            double before = i > 0 ? rows[i - 1].width : usual;
            age->width = isnan(gap) ? before : is_hole(rows, count, i, usual) ? usual : gap;
        }
        if (age->width > 0 && gap > age->width && !same(gap, age->width) && holes++ == 0) {
            *first_gap = age->start + age->width;
        }
    }
    return holes;
}
