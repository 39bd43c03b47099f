/* A probe for containers, whose images have no HTTP client. */
#include <errno.h>
#include <gnutls/gnutls.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "server/commands/commands.h"
#include "server/config/address.h"

static const struct timeval patience = {.tv_sec = 3};

/* A daemon that listens on every address is asked on loopback. */
static Address probed_address(Address address) {
    if (address.any.sa_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&address.v6.sin6_addr))
        address.v6.sin6_addr = in6addr_loopback;
    if (address.any.sa_family == AF_INET && address.v4.sin_addr.s_addr == htonl(INADDR_ANY))
        address.v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return address;
}

static const char request[] =
    "GET /readyz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";

enum { STATUS_LINE_SIZE = sizeof "HTTP/1.1 200" };

static bool ask_plainly(int handle, char line[STATUS_LINE_SIZE]) {
    return send(handle, request, strlen(request), MSG_NOSIGNAL) > 0 &&
           recv(handle, line, STATUS_LINE_SIZE - 1, MSG_WAITALL) > 0;
}

/* The certificate is not checked: it names the public host, and the probe sends no secret. */
static bool ask_over_tls(int handle, char line[STATUS_LINE_SIZE]) {
    gnutls_certificate_credentials_t credentials = NULL;
    gnutls_session_t session = NULL;
    bool answered = gnutls_certificate_allocate_credentials(&credentials) == 0 &&
                    gnutls_init(&session, GNUTLS_CLIENT | GNUTLS_NO_SIGNAL) == 0 &&
                    gnutls_set_default_priority(session) == 0 &&
                    gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0;
    if (answered) {
        gnutls_transport_set_int(session, handle);
        answered = gnutls_handshake(session) == 0 &&
                   gnutls_record_send(session, request, strlen(request)) > 0 &&
                   gnutls_record_recv(session, line, STATUS_LINE_SIZE - 1) > 0;
    }
    gnutls_deinit(session);
    if (credentials)
        gnutls_certificate_free_credentials(credentials);
    return answered;
}

bool command_health(Context *context, const Invocation *invocation) {
    Address address = probed_address(invocation->settings.listen);
    char line[STATUS_LINE_SIZE] = "";
    errno = 0;
    int handle = socket(address.any.sa_family, SOCK_STREAM, 0);
    bool answered = handle >= 0 &&
                    setsockopt(handle, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0 &&
                    setsockopt(handle, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) == 0 &&
                    connect(handle, &address.any, address_size(&address)) == 0 &&
                    (*invocation->settings.tls_key ? ask_over_tls : ask_plainly)(handle, line);
    const char *cause = answered ? line : errno ? strerror(errno) : "no answer";
    if (handle >= 0)
        close(handle);
    if (strcmp(line, "HTTP/1.1 200") != 0)
        return fail(context, ERROR_UNAVAILABLE, "%s is not ready: %s", address_text(&address).text,
                    cause);
    puts("ready");
    return true;
}
