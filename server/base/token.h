#ifndef SERVER_BASE_TOKEN_H
#define SERVER_BASE_TOKEN_H

#include <stddef.h>

enum { MAX_TOKEN_DIGITS = 64 };

/* Writes an even number of hexadecimal digits that cannot be guessed, and a NUL. */
void random_token(char *text, size_t n_digits);

#endif
