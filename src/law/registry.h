#ifndef MORTLAW_LAW_REGISTRY_H
#define MORTLAW_LAW_REGISTRY_H

#include "law/law.h"

typedef enum instruction_set { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT } instruction_set;

typedef struct registered_law {
    mortlaw_law info;
    const law *definition;
    const struct registered_law *form; /* whose fit this law reports: itself, unless it rewrites */
    size_t index;
    law_kernel kernels[ISA_COUNT];
    const mortlaw_law_parameter *parameters[MAX_PARAMETERS];
} registered_law;

size_t registry_count(void);
const registered_law *registry_at(size_t index);

/* By exact name; NULL if there is none. */
const registered_law *registry_find(const char *name);

/* By a name that a user typed. */
mortlaw_status registry_lookup(const char *typed, const registered_law **found,
                               mortlaw_error *error);

/* The widest set that this build has and this processor runs. */
instruction_set instruction_set_best(void);

#endif
