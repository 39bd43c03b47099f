#include "server/http/tls.h"

#include <errno.h>
#include <string.h>

enum { LARGEST_PEM = 1 << 20 };

static const char *read_pem(Context *context, const char *setting, const char *path,
                            const char *mark) {
    char *text = NEW_ARRAY(context, char, LARGEST_PEM + 1);
    if (!text)
        return NULL;
    FILE *file = fopen(path, "r");
    if (!file) {
        fail(context, ERROR_INVALID, "%s: %s: %s", setting, path, strerror(errno));
        return NULL;
    }
    size_t size = fread(text, 1, LARGEST_PEM, file);
    fclose(file);
    if (size > 0 && strstr(text, mark))
        return text;
    fail(context, ERROR_INVALID, "%s: %s holds no %s in PEM form", setting, path, mark);
    return NULL;
}

bool credentials_read(Context *context, const Settings *settings, Credentials *credentials) {
    *credentials = (Credentials){0};
    if (!*settings->tls_certificate)
        return true;
    credentials->certificate =
        read_pem(context, "tls_certificate", settings->tls_certificate, "CERTIFICATE");
    credentials->key = read_pem(context, "tls_key", settings->tls_key, "PRIVATE KEY");
    return credentials->certificate && credentials->key;
}
