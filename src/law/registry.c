#include "law/registry.h"

#include "base/error.h"
#include "base/nearest.h"

#include <ctype.h>
#include <gsl/gsl_errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#ifdef MORTLAW_HAS_X86_VECTORS
#define BUILDS(file) &LAW_SYMBOL(file, portable), &LAW_SYMBOL(file, avx2), &LAW_SYMBOL(file, avx512)
#else
#define BUILDS(file)                                                                               \
    &LAW_SYMBOL(file, portable), &LAW_SYMBOL(file, portable), &LAW_SYMBOL(file, portable)
#endif

/* The build writes law_files.inc, with a LAW(name) for each file in laws/. */
#define LAW(file)                                                                                  \
    extern const law LAW_SYMBOL(file, portable), LAW_SYMBOL(file, avx2), LAW_SYMBOL(file, avx512);
#include "law_files.inc"
#undef LAW

static const law *const builds[][ISA_COUNT] = {
#define LAW(file) {BUILDS(file)},
#include "law_files.inc"
#undef LAW
};

static registered_law entries[COUNT_OF(builds)];
static pthread_once_t entries_once = PTHREAD_ONCE_INIT;

static int compare_entries(const void *left, const void *right) {
    const law *a = ((const registered_law *)left)->definition;
    const law *b = ((const registered_law *)right)->definition;
    return a->order != b->order ? a->order - b->order : strcmp(a->name, b->name);
}

static const registered_law *find_entry(const char *name) {
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        if (strcmp(entries[i].definition->name, name) == 0) {
            return &entries[i];
        }
    }
    return NULL;
}

static void describe(registered_law *entry) {
    const law *definition = entry->definition;
    size_t count = 0;
    for (; count < MAX_PARAMETERS && definition->parameters[count].name != NULL; count++) {
        entry->parameters[count] = &definition->parameters[count];
    }
    entry->form = definition->same_curve_as ? find_entry(definition->same_curve_as) : entry;
    const law *form = entry->form->definition;
    entry->info = (mortlaw_law){.name = definition->name,
                                .summary = definition->summary,
                                .formula = definition->formula,
                                .other_forms = definition->other_forms,
                                .coverage = form->full_age ? "full-age" : "old-age",
                                .same_curve_as = definition->same_curve_as,
                                .can_decelerate = !form->never_decelerates,
                                .parameter_count = count,
                                .parameters = entry->parameters};
}

/* GSL aborts on an underflow unless it has a handler. A host's own handler stays in place. */
static void stop_gsl_aborting(void) {
    gsl_error_handler_t *hosts = gsl_set_error_handler_off();
    if (hosts != NULL) {
        gsl_set_error_handler(hosts);
    }
}

static void fill_entries(void) {
    stop_gsl_aborting();
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        entries[i].definition = builds[i][ISA_PORTABLE];
        for (size_t isa = 0; isa < ISA_COUNT; isa++) {
            entries[i].kernels[isa] = builds[i][isa]->kernel;
        }
    }
    qsort(entries, COUNT_OF(entries), sizeof entries[0], compare_entries);
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        entries[i].index = i;
        describe(&entries[i]);
    }
}

size_t registry_count(void) {
    return COUNT_OF(entries);
}

const registered_law *registry_at(size_t index) {
    pthread_once(&entries_once, fill_entries);
    return &entries[index];
}

const registered_law *registry_find(const char *name) {
    pthread_once(&entries_once, fill_entries);
    return find_entry(name);
}

mortlaw_status registry_lookup(const char *typed, const registered_law **found,
                               mortlaw_error *error) {
    char name[64] = "";
    for (size_t i = 0; typed[i] != '\0' && i + 1 < sizeof name; i++) {
        name[i] = (char)(typed[i] == '_' ? '-' : tolower((unsigned char)typed[i]));
    }
    *found = registry_find(name);
    if (*found != NULL) {
        return MORTLAW_OK;
    }
    nearest guess = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        nearest_offer(&guess, entries[i].info.name);
    }
    return BAD_ARGUMENT(error, "unknown law '%s'; did you mean '%s'?", typed, guess.name);
}

instruction_set instruction_set_best(void) {
#ifdef MORTLAW_HAS_X86_VECTORS
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
        return ISA_AVX512;
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return ISA_AVX2;
    }
#endif
    return ISA_PORTABLE;
}

const mortlaw_law *mortlaw_law_at(size_t index) {
    return index < registry_count() ? &registry_at(index)->info : NULL;
}

mortlaw_status mortlaw_law_find(const char *name, const mortlaw_law **found, mortlaw_error *error) {
    if (name == NULL || found == NULL) {
        return BAD_ARGUMENT(error, "mortlaw_law_find needs a name and a place for the law");
    }
    const registered_law *entry = NULL;
    mortlaw_status status = registry_lookup(name, &entry, error);
    *found = entry == NULL ? NULL : &entry->info;
    return status;
}
