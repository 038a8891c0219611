/* Keeps what the figures need of each series, since its fits do not last. */
#ifndef MORTLAW_CLI_GALLERY_H
#define MORTLAW_CLI_GALLERY_H

#include "cli/summary.h"
#include "plot/overview.h"
#include "plot/panels.h"

/* A command's main figure. */
typedef struct plot_plan {
    /* The first `count` of the series' own panels, or all that it has. */
    void (*panels)(const panel *p, size_t count);
    size_t most_series; /* that get panels of their own; more get the overview */
    void (*keep)(sketch *s, const page *p);
    void (*overview)(text *out, const overview *o);
    bool prefers_years; /* series of several years get the overview, however few */
} plot_plan;

typedef struct gallery {
    const plot_plan *plan;
    const char *age_unit;
    summary groups;
    size_t count;
    size_t panels_each; /* 0 for the overview */
    size_t *places;     /* in the order of groups, by index in the data */
    text *texts;        /* by place: the series' panels, or else the name of its group */
    sketch *sketches;   /* by place */
    const char *year_title;
} gallery;

/* False when memory runs out. `data` may be NULL, for one curve. */
bool gallery_init(gallery *g, const plot_plan *plan, const request *asked,
                  const mortlaw_data *data);
void gallery_free(gallery *g);

/* Threads may call this at once, for different series. */
void gallery_add(gallery *g, size_t index, const page *p);

overview gallery_overview(const gallery *g);

/* Writes the file of --plot. */
exit_code gallery_save(gallery *g, const request *asked);

/* Parts that the plans share. */
void keep_fit(sketch *s, const page *p);
void deceleration_overview(text *out, const overview *o);
void curve_panels(const panel *p, size_t count);

#endif
