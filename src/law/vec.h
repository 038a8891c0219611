/* Vector maths. Each law is compiled once for each instruction set, with its own VEC_LANES:
 * 4 and 8 take glibc's vector functions, and the portable 2 the C library's scalar ones. */
#ifndef MORTLAW_LAW_VEC_H
#define MORTLAW_LAW_VEC_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#ifndef VEC_LANES
#define VEC_LANES 2
#endif

#define VEC_INLINE static inline __attribute__((always_inline))

typedef double vec __attribute__((vector_size(8 * VEC_LANES)));
typedef int64_t vec_mask __attribute__((vector_size(8 * VEC_LANES)));

#if VEC_LANES == 8
#define VEC_FUNCTION(name) __attribute__((const)) vec vec_##name(vec) __asm__("_ZGVeN8v_" #name);
#elif VEC_LANES == 4
#define VEC_FUNCTION(name) __attribute__((const)) vec vec_##name(vec) __asm__("_ZGVdN4v_" #name);
#else
#define VEC_FUNCTION(name)                                                                         \
    VEC_INLINE vec vec_##name(vec v) {                                                             \
        return (vec){name(v[0]), name(v[1])};                                                      \
    }
#endif

VEC_FUNCTION(exp)
VEC_FUNCTION(expm1)
VEC_FUNCTION(log)
VEC_FUNCTION(log1p)
VEC_FUNCTION(atan)

VEC_INLINE vec vec_all(double value) {
    return value - (vec){0};
}

VEC_INLINE vec vec_load(const double *values) {
    vec v;
    memcpy(&v, values, sizeof v);
    return v;
}

VEC_INLINE void vec_store(double *values, vec v) {
    memcpy(values, &v, sizeof v);
}

VEC_INLINE vec vec_choose(vec_mask condition, vec yes, vec no) {
    return (vec)((condition & (vec_mask)yes) | (~condition & (vec_mask)no));
}

/* exp, held between e^-300 and e^300 so that its square is an ordinary number. NaN stays NaN. */
VEC_INLINE vec vec_exp_held(vec v) {
    v = vec_choose((vec_mask)(v > 300), vec_all(300), v);
    return vec_exp(vec_choose((vec_mask)(v < -300), vec_all(-300), v));
}

VEC_INLINE double vec_sum(vec v) {
#if VEC_LANES == 8
    v += __builtin_shufflevector(v, v, 4, 5, 6, 7, 0, 1, 2, 3);
    v += __builtin_shufflevector(v, v, 2, 3, 0, 1, 6, 7, 4, 5);
#elif VEC_LANES == 4
    v += __builtin_shufflevector(v, v, 2, 3, 0, 1);
#endif
    return v[0] + v[1];
}

#endif
