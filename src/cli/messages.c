#include "cli/cli.h"

#include <stdarg.h>
#include <stdio.h>

const char NO_DATA[] =
    "no data: give a file, - for standard input, or a bundled table such as denmark-1974-2012";

void say(const char *kind, const char *format, ...) {
    char raw[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    text safe = {0};
    text_add_printable(&safe, raw);
    fprintf(stderr, "mortlaw: %s: %s\n", kind,
            safe.is_incomplete ? "out of memory" : text_string(&safe));
    text_free(&safe);
}

exit_code exit_code_of(mortlaw_status status, const mortlaw_error *error) {
    if (status == MORTLAW_OK) {
        return EXIT_DONE;
    }
    say("error", "%s", error->message);
    return status == MORTLAW_BAD_ARGUMENT ? EXIT_BAD_USAGE : EXIT_BAD_INPUT;
}

exit_code read_data(const char *name, const request *asked, const mortlaw_data **data) {
    mortlaw_error error;
    exit_code code = exit_code_of(mortlaw_data_read(name, asked->options, data, &error), &error);
    for (size_t i = 0; code == EXIT_DONE && i < (*data)->note_count; i++) {
        say("note", "%s", (*data)->notes[i]);
    }
    return code;
}
