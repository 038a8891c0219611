/* Limits on input, far above real use. docs/input.md lists them. */
#ifndef MORTLAW_TABLE_INPUT_LIMITS_H
#define MORTLAW_TABLE_INPUT_LIMITS_H

enum {
    MOST_BYTES = 512 << 20, /* after decompression */
    LONGEST_LINE = 1 << 20,
    MOST_COLUMNS_READ = 16384,
    MOST_CELLS = 100000000, /* rows times columns */
    MOST_SERIES = 2000000,
    MOST_SERIES_ROWS = 100000,
    MOST_KEYS = 32
};

#endif
