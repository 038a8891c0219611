/* The widest vector maths of the machine that builds the benchmarks, which is what mortlaw chooses
 * when it runs there. */
#ifndef MORTLAW_BENCH_NATIVE_VECTORS_H
#define MORTLAW_BENCH_NATIVE_VECTORS_H

#if defined(MORTLAW_HAS_X86_VECTORS) && defined(__AVX512DQ__)
#define VEC_LANES 8
#elif defined(MORTLAW_HAS_X86_VECTORS) && defined(__AVX2__) && defined(__FMA__)
#define VEC_LANES 4
#endif

#include "law/kernel.h"

#endif
