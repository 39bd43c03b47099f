/* What the files of server/http share. */
#ifndef SERVER_HTTP_LISTENER_STATE_H
#define SERVER_HTTP_LISTENER_STATE_H

#include "server/http/exchange.h"
#include "server/http/peers.h"

struct Listener {
    Service *service;
    struct MHD_Daemon *daemon;
    const char *url;
    Peers peers;
    atomic_size_t upload_bytes;
    Pool *lanes[LANE_COUNT];
    atomic_int n_handed_over; /* exchanges that have gone to a lane and are not complete */

    pthread_mutex_t waiting_lock;
    Exchange *waiting;
    atomic_ulong n_job_ends;
};

/* libmicrohttpd's two callbacks for a request; `data` is the listener. */
enum MHD_Result exchange_advance(void *data, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *bytes,
                                 size_t *size, void **state);
void exchange_complete(void *data, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode code);

/* On the event loop: suspends the connection until exchange->step has run on a lane and no longer
 * waits. False, with nothing done, where the daemon is stopping and has not taken it on before. */
bool lanes_hand_over(Exchange *exchange);

/* Calls the waiting steps again: of the job `id`, or those that are due. */
void lanes_wake_job(Listener *listener, const char *id);
void lanes_wake_due(Listener *listener);

#endif
