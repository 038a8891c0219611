/* What a law's vector pass reads and what it writes. */
#ifndef MORTLAW_LAW_OBSERVATIONS_H
#define MORTLAW_LAW_OBSERVATIONS_H

#include <stddef.h>

enum { MAX_PARAMETERS = 10, WIDEST_VECTOR = 8 };

typedef enum loss_kind { LOSS_LS, LOSS_LOG, LOSS_POISSON } loss_kind;

/* Every array is padded to a multiple of WIDEST_VECTOR with copies of the last row, of weight 0. */
typedef struct observations {
    loss_kind loss;
    size_t count;
    size_t padded_count;
    double *x;        /* exact age */
    double *t;        /* x - centre */
    double *u;        /* ln(x / centre) */
    double *rate;     /* observed mu */
    double *log_rate; /* 0 where the rate is 0 */
    double *weight;   /* the exposure under the Poisson loss, else 1 */
} observations;

/* Near a point, the objective after a step s is about objective - 2 s'descent + s'information s. */
typedef struct normal_equations {
    double objective;
    double descent[MAX_PARAMETERS];                     /* J'Wr */
    double information[MAX_PARAMETERS][MAX_PARAMETERS]; /* J'WJ, lower triangle */
} normal_equations;

#endif
