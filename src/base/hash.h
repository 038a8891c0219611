#ifndef MORTLAW_BASE_HASH_H
#define MORTLAW_BASE_HASH_H

#include <stdint.h>

/* Folds a string and its NUL into a hash, by FNV-1a. */
static inline uint64_t hash_text(uint64_t hash, const char *text) {
    hash ^= UINT64_C(0xCBF29CE484222325);
    do {
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001B3);
    } while (*text++ != '\0');
    return hash;
}

#endif
