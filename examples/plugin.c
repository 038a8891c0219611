/* A law as a plug-in: Gompertz whose rate of ageing fades with age.
 *
 *     cc -shared -fPIC plugin.c $(pkg-config --cflags mortlaw) -lm -o fading.so
 *     mortlaw fit denmark-1974-2012 --years 2012 --plugin ./fading.so */
#include <math.h>
#include <mortlaw/mortlaw.h>

static double hazard(double age, const double *p) {
    double years = age - 80;
    return p[0] * exp(p[1] * years - p[2] * years * years);
}

static const mortlaw_parameter_definition parameters[] = {
    {.name = "at_80", .start = 0.05, .lower = 0, .upper = INFINITY},
    {.name = "rate", .start = 0.1},
    {.name = "fading", .start = 1e-4},
};

MORTLAW_PLUGIN = {
    .version = MORTLAW_LAW_VERSION,
    .name = "fading",
    .parameter_count = 3,
    .parameters = parameters,
    .hazard = hazard,
};
