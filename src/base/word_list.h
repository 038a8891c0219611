#ifndef MORTLAW_BASE_WORD_LIST_H
#define MORTLAW_BASE_WORD_LIST_H

#include <stdbool.h>

/* A list is words between single spaces. */
bool is_listed_word(const char *list, const char *text);

#endif
