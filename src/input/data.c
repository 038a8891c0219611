/* The one path from bytes to series. */
#include "input/reader.h"
#include "input/source.h"

#include <stdlib.h>

static mortlaw_status run_steps(reader *r, source *s) {
    static mortlaw_status (*const steps[])(reader *) = {reader_find_columns, reader_group_rows,
                                                        reader_select_groups, reader_build_series};
    data_store *store = r->store;
    store->data = (mortlaw_data){.name = arena_copy(&store->memory, s->name),
                                 .credit = s->credit,
                                 .key_names = store->key_names,
                                 .notes = store->notes};
    if (store->data.name == NULL) {
        return NO_MEMORY(r->error);
    }
    mortlaw_status status = table_split(&r->table, s->bytes, s->size, r->error);
    for (size_t i = 0; i < COUNT_OF(steps) && status == MORTLAW_OK; i++) {
        status = steps[i](r);
    }
    return status;
}

static mortlaw_status read_source(source *s, const mortlaw_options *options,
                                  const mortlaw_data **data, mortlaw_error *error) {
    reader r = {.options = options_or_defaults(options),
                .error = error,
                .store = calloc(1, sizeof(data_store)),
                .table = {.name = s->name}};
    if (r.store == NULL) {
        return NO_MEMORY(error);
    }
    mortlaw_status status = run_steps(&r, s);
    arena_free(&r.scratch);
    table_free(&r.table);
    if (status == MORTLAW_OK) {
        *data = &r.store->data;
    } else {
        mortlaw_data_free(&r.store->data);
    }
    return status;
}

mortlaw_status mortlaw_data_read(const char *name, const mortlaw_options *options,
                                 const mortlaw_data **data, mortlaw_error *error) {
    if (name == NULL || data == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_data_read needs a source and a place for the data");
    }
    *data = NULL;
    source s;
    mortlaw_status status = source_open(&s, name, error);
    status = status != MORTLAW_OK ? status : read_source(&s, options, data, error);
    source_free(&s);
    return status;
}

mortlaw_status mortlaw_data_parse(const void *bytes, size_t byte_count, const char *name,
                                  const mortlaw_options *options, const mortlaw_data **data,
                                  mortlaw_error *error) {
    if (bytes == NULL || data == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_data_parse needs bytes and a place for the data");
    }
    *data = NULL;
    source s = {.name = name == NULL ? "data" : name};
    mortlaw_status status = source_copy(&s, bytes, byte_count, error);
    status = status != MORTLAW_OK ? status : read_source(&s, options, data, error);
    source_free(&s);
    return status;
}

void mortlaw_data_free(const mortlaw_data *data) {
    if (data != NULL) {
        data_store *store = (data_store *)data;
        arena_free(&store->memory);
        free(store);
    }
}
