/* Settings and addresses. Up to an empty line, each line is a flag's word or a LONGEVITYD_
 * variable; the rest is the INI file. */
#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/config/address.h"
#include "tests/fuzz/sandbox.h"

enum { MAX_WORDS = 32 };

extern char **environ;

static void check_address(const char *text) {
    Address address = {0}, again = {0};
    if (!address_parse_host(text, &address)) {
        require(!address_parse(text, &again), "an address is also a host");
        return;
    }
    AddressText written = address_text(&address);
    require(address_parse(written.text, &again) &&
                strcmp(address_text(&again).text, written.text) == 0,
            "an address reads back");
    require(address_is_loopback(&address) == (span_starts(span_of(written.text), "127.") ||
                                              span_starts(span_of(written.text), "[::1]:")),
            "only 127.0.0.0/8 and ::1 are loopback");
}

static void check_settings(const Settings *settings) {
    require(settings->workers >= 1 && settings->workers <= 1024 && *settings->database &&
                settings->isa <= isa_best() && settings->connections >= 1 &&
                settings->limits.body_bytes >= 1 && settings->limits.nesting <= 256 &&
                settings->expire_after >= 0 && settings->longest_wait >= 0 &&
                settings->job_time > 0 && settings->client_rate > 0 &&
                !*settings->tls_key == !*settings->tls_certificate,
            "accepted settings lie within their bounds");
}

/* The input must not name a file of its own. */
static bool names_config(const char *word) {
    for (; *word; word++)
        if (strncasecmp(word, "config", strlen("config")) == 0)
            return true;
    return false;
}

static void load(Context *context, Span words, const char *path) {
    char *flags[MAX_WORDS + 1] = {0};
    char *variables[MAX_WORDS + 2] = {context_format(context, "LONGEVITYD_CONFIG=%s", path)};
    for (int n_flags = 0, n_variables = 1; words.length > 0 && n_flags + n_variables < MAX_WORDS;) {
        char *word = span_copy(context, take_until(&words, "\n"));
        check_address(word);
        if (!names_config(word))
            *(isupper((unsigned char)*word) ? &variables[n_variables++] : &flags[n_flags++]) = word;
    }
    char **outer = environ;
    environ = variables;
    Settings settings = {0};
    const char *fund = NULL;
    bool ok = settings_load(context, flags, (Option[]){{"fund", &fund}, {0}}, &settings);
    environ = outer;
    require(ok != has_failed(context), "settings are accepted, or else have a fault");
    if (ok)
        check_settings(&settings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Span ini = {(const char *)data, size};
    Span words = take_until(&ini, "\n\n");
    int ends[2];
    require(pipe(ends) == 0 && write(ends[1], ini.start, ini.length) == (ssize_t)ini.length,
            "the INI file fits a pipe");
    close(ends[1]);
    Sandbox sandbox;
    sandbox_open(&sandbox);
    load(&sandbox.context, words, context_format(&sandbox.context, "/proc/self/fd/%d", ends[0]));
    sandbox_close(&sandbox);
    close(ends[0]);
    return 0;
}
