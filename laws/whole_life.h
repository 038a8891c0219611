/* What a whole-life law reads off the data to start from. */
#ifndef MORTLAW_LAWS_WHOLE_LIFE_H
#define MORTLAW_LAWS_WHOLE_LIFE_H

#include "law/search.h"

typedef struct life_sketch {
    double infant;      /* the rate in the first year */
    double child;       /* in the second */
    double lowest;      /* about age 10 */
    double infant_fall; /* the rate at which an exponential falls from the one to the other */
    double a;           /* senescence is a exp(b x) */
    double b;
} life_sketch;

static inline life_sketch sketch_life(const search *s) {
    life_sketch life = {.infant = search_rate_near(s, 0.5),
                        .child = search_rate_near(s, 1.5),
                        .lowest = search_rate_near(s, 10)};
    life.infant_fall = fmax(log(life.infant / life.child), 0.3);
    search_senescence(s, &life.a, &life.b);
    return life;
}

/* Without limits on its age and its width, a hump can turn into a second exponential or a spike. */
#define HUMP_AGE .lower = 1, .upper = 120

/* A hump of young adults. The later, broader ones can win where a table has none. */
typedef struct hump {
    double age;
    double spread; /* in years */
    double size;
} hump;

enum { HUMP_COUNT = 5 };

static inline hump sketch_hump(const search *s, const life_sketch *life, int index) {
    static const double shapes[HUMP_COUNT][2] = {{21, 4}, {27, 11}, {45, 20}, {65, 12}, {90, 8}};
    double age = shapes[index][0];
    double rate = search_rate_near(s, age);
    return (hump){age, shapes[index][1], fmax(rate - life->a * exp(life->b * age), 0.15 * rate)};
}

#endif
