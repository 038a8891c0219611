#include "law/gsl_guard.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

static void replace_default_handler(void) {
    gsl_error_handler_t *hosts = gsl_set_error_handler_off();
    if (hosts != NULL) {
        gsl_set_error_handler(hosts);
    }
}

void stop_gsl_aborting(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, replace_default_handler);
}
