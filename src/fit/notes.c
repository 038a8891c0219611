#include "fit/notes.h"

#include <stdarg.h>
#include <stdio.h>

void notes_add(notes *list, const char *format, ...) {
    if (list->count == MOST_NOTES) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(list->storage[list->count], NOTE_SIZE, format, arguments);
    va_end(arguments);
    list->texts[list->count] = list->storage[list->count];
    list->count++;
}
