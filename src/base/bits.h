#ifndef MORTLAW_BASE_BITS_H
#define MORTLAW_BASE_BITS_H

#include <stddef.h>
#include <stdint.h>

/* Clears the lowest bit of a set that is not empty, and returns its place. */
static inline size_t take_bit(uint64_t *set) {
    size_t place = (size_t)__builtin_ctzll(*set);
    *set &= *set - 1;
    return place;
}

#endif
