/* The time that no solver can go below: that of the exponentials in its passes over the ages. */
#ifndef MORTLAW_BENCH_FLOOR_H
#define MORTLAW_BENCH_FLOOR_H

#include "recording.h"

/* The seconds that the vector exps of one pass take, when nothing else is done. */
double floor_of_pass(const start *from);

#endif
