/* The ages at which a whole-life law is evaluated, to be averaged over each row's interval. */
#ifndef MORTLAW_LAW_AVERAGING_H
#define MORTLAW_LAW_AVERAGING_H

#include <stdbool.h>
#include <stddef.h>

enum { WIDEST_VECTOR = 8 };

/* Rows come in blocks of WIDEST_VECTOR. A block has layers, each with one age for every row.
 * A zeroed one is empty. */
typedef struct averaging {
    size_t *first_layer; /* of each block, and one past the last */
    double *x;
    double *weight;
    size_t capacity;
} averaging;

typedef enum averaging_kind { BY_QUADRATURE, BY_WHOLE_AGES, AVERAGING_KINDS } averaging_kind;

/* `point` is where a row is evaluated if `by_points` is set or it has no width. False when memory
 * runs out. */
bool averaging_build(averaging *rule, averaging_kind kind, bool by_points, size_t rows,
                     const double *start, const double *width, const double *point);
void averaging_free(averaging *rule);

/* Without a rule there is one layer. */
static inline size_t averaging_layers(const averaging *rule, size_t row) {
    size_t block = row / WIDEST_VECTOR;
    return rule == NULL ? 1 : rule->first_layer[block + 1] - rule->first_layer[block];
}

static inline size_t averaging_place(const averaging *rule, size_t row, size_t layer) {
    return (rule->first_layer[row / WIDEST_VECTOR] + layer) * WIDEST_VECTOR + row % WIDEST_VECTOR;
}

#endif
