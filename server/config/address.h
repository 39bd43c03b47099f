/* Numeric addresses, and "localhost". No name is ever looked up. */
#ifndef SERVER_CONFIG_ADDRESS_H
#define SERVER_CONFIG_ADDRESS_H

#include "server/config/settings.h"

/* "127.0.0.1:8080", "[::1]:8080" or "localhost:8080". */
bool address_parse(const char *text, Address *address);

/* The same with the port optional, as in a Host header. */
bool address_parse_host(const char *text, Address *address);

bool address_is_loopback(const Address *address);
socklen_t address_size(const Address *address);

typedef struct {
    char text[INET6_ADDRSTRLEN + 8];
} AddressText;

AddressText address_text(const Address *address);

#endif
