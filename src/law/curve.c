#include "law/curve.h"

#include <gsl/gsl_integration.h>

enum { QUADRATURE_INTERVALS = 200 };

bool curve_from_parameters(const registered_law *entry, const double *parameters, curve *c) {
    *c = (curve){.form = entry->form->definition};
    entry->definition->adopt(parameters, c);
    return curve_prepare(c);
}

static double hazard_of(double x, void *c) {
    return curve_slopes(c, x).mu;
}

static double integrate(const curve *c, double x) {
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(QUADRATURE_INTERVALS);
    if (workspace == NULL) {
        return NAN;
    }
    gsl_function function = {hazard_of, (void *)c};
    double integral = NAN;
    double error = NAN;
    gsl_integration_qags(&function, 0, x, 0, 1e-10, QUADRATURE_INTERVALS, workspace, &integral,
                         &error);
    gsl_integration_workspace_free(workspace);
    return error <= 1e-7 * fabs(integral) ? integral : NAN;
}

double curve_cumulative(const curve *c, double x) {
    if (x == 0) {
        return 0;
    }
    double closed = c->form->cumulative == NULL ? NAN : c->form->cumulative(c, x);
    return isnan(closed) ? integrate(c, x) : closed;
}
