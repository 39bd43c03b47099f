/* Counts for Prometheus. No label holds a fund or anything that a client chose. */
#ifndef SERVER_BASE_METRICS_H
#define SERVER_BASE_METRICS_H

#include <stdint.h>
#include <stdio.h>

#include "core/base/context.h"

typedef struct Metrics Metrics;

/* Freed with the arena. NULL with a fault. */
Metrics *metrics_create(Context *context);

/* From any thread. Durations are microseconds. */
void metrics_count_request(Metrics *metrics, const char *method, const char *route, int status,
                           int64_t duration);
void metrics_count_job(Metrics *metrics, const char *kind, const char *status, int64_t worker_time);

/* In the text format. */
void metrics_print(Metrics *metrics, FILE *out);
void metrics_print_gauge(FILE *out, const char *name, const char *help, double value);

#endif
