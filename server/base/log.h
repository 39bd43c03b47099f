/* One JSON object a line on standard error. Nothing that a request's body, path or query holds
 * may be logged: it can be a member's data. */
#ifndef SERVER_BASE_LOG_H
#define SERVER_BASE_LOG_H

typedef enum { LOG_INFO, LOG_WARNING, LOG_ERROR } LogLevel;

/* "info", "warning", "error", then NULL. */
extern const char *const log_level_names[];

/* Writes nothing where `level` is below `least`. The rest is an object as json_pack() takes it. */
void log_event(LogLevel least, LogLevel level, const char *event, const char *format, ...);

#endif
