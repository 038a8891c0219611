/* The tables of datasets/, which the build compiles in. */
#ifndef MORTLAW_INPUT_BUNDLED_H
#define MORTLAW_INPUT_BUNDLED_H

#include "mortlaw/data.h"

typedef struct bundled_table {
    mortlaw_dataset info;
    const unsigned char *bytes;
    size_t size;
} bundled_table;

extern const bundled_table bundled_tables[];
extern const size_t bundled_table_count;

#endif
