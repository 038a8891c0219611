#ifndef MORTLAW_LAW_GSL_GUARD_H
#define MORTLAW_LAW_GSL_GUARD_H

/* GSL aborts on an underflow unless it has a handler. This turns that off, once; a host's own
 * handler stays in place. Call it before any use of GSL. */
void stop_gsl_aborting(void);

#endif
