#include "base/word_list.h"

#include <string.h>

bool is_listed_word(const char *list, const char *text) {
    size_t length = strlen(text);
    for (const char *at = list; length > 0 && (at = strstr(at, text)) != NULL; at++) {
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}
