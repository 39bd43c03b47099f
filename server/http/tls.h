#ifndef SERVER_HTTP_TLS_H
#define SERVER_HTTP_TLS_H

#include "server/config/settings.h"

/* PEM text; both are NULL without TLS. */
typedef struct {
    const char *certificate, *key;
} Credentials;

/* Reads the files that the settings name. */
bool credentials_read(Context *context, const Settings *settings, Credentials *credentials);

#endif
