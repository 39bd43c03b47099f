#include "server/base/token.h"

#include <assert.h>
#include <sodium.h>

void random_token(char *text, size_t n_digits) {
    assert(n_digits <= MAX_TOKEN_DIGITS);
    unsigned char bytes[MAX_TOKEN_DIGITS / 2];
    randombytes_buf(bytes, n_digits / 2);
    sodium_bin2hex(text, n_digits + 1, bytes, n_digits / 2);
}
