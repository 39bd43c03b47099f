/* Stored things as the JSON of replies. Each result is in the arena, or NULL with a fault. */
#ifndef SERVER_DOCUMENTS_THING_TEXT_H
#define SERVER_DOCUMENTS_THING_TEXT_H

#include "server/queue/queue.h"

/* In steps of a thousandth, and 1 only with a result. */
double job_progress(Queue *queue, const Record *job);

const char *thing_text(Context *context, Queue *queue, const Record *record);

/* The same without a job's `result`. */
const char *thing_summary(Context *context, Queue *queue, const Record *record);

/* {"items", "next"}, of summaries. `next` may be NULL. */
const char *page_text(Context *context, Queue *queue, const Page *page, const char *next);

#endif
