/* Builds small .xlsx files in memory. */
#ifndef MORTLAW_TESTS_ARCHIVE_H
#define MORTLAW_TESTS_ARCHIVE_H

#include <stddef.h>

/* The XML of each part. A NULL workbook or relations gets one with the sheets Cover and Data. */
typedef struct workbook_parts {
    const char *data_sheet;
    const char *strings;
    const char *cover_sheet;
    const char *workbook;
    const char *relations;
} workbook_parts;

/* Returns the size of what it wrote to `bytes`, or 0 if that did not fit. */
size_t archive_workbook(workbook_parts parts, void *bytes, size_t capacity);

#endif
