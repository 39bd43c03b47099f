#include "server/config/address.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

static bool parse_port(const char *text, in_port_t *port) {
    size_t n_digits = strspn(text, "0123456789");
    long number = strtol(text, NULL, 10);
    *port = htons((in_port_t)number);
    return n_digits > 0 && text[n_digits] == '\0' && number <= UINT16_MAX;
}

static bool parse(const char *text, bool needs_port, Address *address) {
    bool is_v6 = *text == '[';
    text += is_v6;
    size_t length = strcspn(text, is_v6 ? "]" : ":");
    char host[INET6_ADDRSTRLEN];
    if (length >= sizeof host || (is_v6 && text[length] != ']'))
        return false;
    snprintf(host, sizeof host, "%.*s", (int)length, text);
    const char *rest = text + length + is_v6;
    in_port_t port = 0;
    if (*rest ? *rest != ':' || !parse_port(rest + 1, &port) : needs_port)
        return false;
    if (is_v6) {
        address->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = port};
        return inet_pton(AF_INET6, host, &address->v6.sin6_addr) == 1;
    }
    address->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = port};
    const char *numeric = strcasecmp(host, "localhost") == 0 ? "127.0.0.1" : host;
    return inet_pton(AF_INET, numeric, &address->v4.sin_addr) == 1;
}

bool address_parse(const char *text, Address *address) {
    return parse(text, true, address);
}

bool address_parse_host(const char *text, Address *address) {
    return parse(text, false, address);
}

bool address_is_loopback(const Address *address) {
    if (address->any.sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
    return ntohl(address->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

socklen_t address_size(const Address *address) {
    return address->any.sa_family == AF_INET6 ? sizeof address->v6 : sizeof address->v4;
}

AddressText address_text(const Address *address) {
    AddressText result;
    char host[INET6_ADDRSTRLEN] = "";
    if (address->any.sa_family == AF_INET6) {
        inet_ntop(AF_INET6, &address->v6.sin6_addr, host, sizeof host);
        snprintf(result.text, sizeof result.text, "[%s]:%u", host, ntohs(address->v6.sin6_port));
    } else {
        inet_ntop(AF_INET, &address->v4.sin_addr, host, sizeof host);
        snprintf(result.text, sizeof result.text, "%s:%u", host, ntohs(address->v4.sin_port));
    }
    return result;
}
