#ifndef MORTLAW_FIT_SEARCH_STATE_H
#define MORTLAW_FIT_SEARCH_STATE_H

#include "fit/optimiser.h"
#include "law/search.h"

enum { KEPT_OFFERS = 2 };

struct search {
    optimiser *optimiser;
    const sample *sample;
    const law *form;
    optimum *optimum;
    size_t offer_count;
    attempt offers[KEPT_OFFERS]; /* the best first */
};

#endif
