# libmicrohttpd's own TLS library, which `longevityd health` calls too.
LDLIBS += -lgnutls
