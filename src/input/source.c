#include "input/source.h"

#include "base/error.h"
#include "base/nearest.h"
#include "input/bundled.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const mortlaw_dataset *mortlaw_dataset_at(size_t index) {
    return index < bundled_table_count ? &bundled_tables[index].info : NULL;
}

static mortlaw_status too_large(const source *s, mortlaw_error *error) {
    return BAD_INPUT(error, "%s is larger than the limit of %zu MiB", s->name, MOST_BYTES >> 20);
}

static mortlaw_status cannot_read(const source *s, int cause, mortlaw_error *error) {
    char reason[128] = "unknown error";
    strerror_r(cause, reason, sizeof reason);
    return BAD_INPUT(error, "cannot read %s: %s", s->name, reason);
}

mortlaw_status source_copy(source *s, const void *bytes, size_t size, mortlaw_error *error) {
    if (size > MOST_BYTES) {
        return too_large(s, error);
    }
    s->bytes = malloc(size + 1);
    if (s->bytes == NULL) {
        return NO_MEMORY(error);
    }
    memcpy(s->bytes, bytes, size);
    s->bytes[size] = '\0';
    s->size = size;
    return MORTLAW_OK;
}

static mortlaw_status read_all(source *s, int file, mortlaw_error *error) {
    struct stat facts;
    size_t expected = fstat(file, &facts) == 0 && facts.st_size > 0 ? (size_t)facts.st_size : 65536;
    size_t capacity = 0;
    while (expected <= MOST_BYTES && s->size <= MOST_BYTES) {
        if (s->size == capacity) {
            capacity = capacity == 0 ? expected + 1 : 2 * capacity;
            capacity = capacity > MOST_BYTES ? MOST_BYTES + 1 : capacity;
            char *larger = realloc(s->bytes, capacity + 1);
            if (larger == NULL) {
                return NO_MEMORY(error);
            }
            s->bytes = larger;
        }
        ssize_t count = read(file, s->bytes + s->size, capacity - s->size);
        if (count == 0) {
            s->bytes[s->size] = '\0';
            return MORTLAW_OK;
        }
        if (count < 0 && errno != EINTR) {
            return cannot_read(s, errno, error);
        }
        s->size += count < 0 ? 0 : (size_t)count;
    }
    return too_large(s, error);
}

static mortlaw_status open_bundled(source *s, mortlaw_error *error) {
    nearest guess = {.typed = s->name};
    for (size_t i = 0; i < bundled_table_count; i++) {
        const bundled_table *bundled = &bundled_tables[i];
        if (strcmp(bundled->info.name, s->name) == 0) {
            s->credit = bundled->info.credit;
            return source_copy(s, bundled->bytes, bundled->size, error);
        }
        nearest_offer(&guess, bundled->info.name);
    }
    if (strchr(s->name, '/') != NULL) {
        return cannot_read(s, ENOENT, error);
    }
    return BAD_INPUT(error, "no file or bundled table is named '%s'; the nearest table is '%s'",
                     s->name, guess.name);
}

mortlaw_status source_open(source *s, const char *name, mortlaw_error *error) {
    if (strcmp(name, "-") == 0) {
        *s = (source){.name = "standard input"};
        return read_all(s, STDIN_FILENO, error);
    }
    *s = (source){.name = name};
    int file = open(name, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return errno == ENOENT ? open_bundled(s, error) : cannot_read(s, errno, error);
    }
    mortlaw_status status = read_all(s, file, error);
    close(file);
    return status;
}

void source_free(source *s) {
    free(s->bytes);
    s->bytes = NULL;
}
