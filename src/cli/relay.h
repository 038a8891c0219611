/* Takes rendered series from many threads, and passes them on in order as soon as it can. */
#ifndef MORTLAW_CLI_RELAY_H
#define MORTLAW_CLI_RELAY_H

#include "output/text.h"

#include <pthread.h>
#include <stdatomic.h>

/* What is said about one series. */
typedef struct parcel {
    text body;
    text header;
    text notes;
    text warnings;
    text error;
    bool has_failure;
    struct parcel *next_spare;
} parcel;

/* Called by one thread at a time. False to be given no more. */
typedef bool (*receiver)(void *context, size_t index, parcel *p);

typedef struct relay {
    receiver receive;
    void *context;
    size_t count;
    _Atomic(parcel *) *waiting; /* by index */
    atomic_size_t next;         /* to be passed on */
    atomic_bool has_stopped;
    pthread_mutex_t passing;
    pthread_mutex_t lending;
    parcel *spares;
} relay;

/* False when memory runs out. Either way, the relay must be freed. */
bool relay_init(relay *r, size_t count, receiver receive, void *context);
void relay_free(relay *r);

/* An empty parcel, or NULL when memory runs out. */
parcel *relay_borrow(relay *r);

/* False once the receiver wants no more. */
bool relay_send(relay *r, size_t index, parcel *p);

/* Passes on what is still waiting. Call once the threads are done. */
void relay_flush(relay *r);

#endif
