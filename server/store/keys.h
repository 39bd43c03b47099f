/* Bearer keys. Only their hashes are stored. */
#ifndef SERVER_STORE_KEYS_H
#define SERVER_STORE_KEYS_H

#include <stdint.h>

#include "server/store/store.h"

#define KEY_PREFIX "lgd_"

/* The owner of all that is made while there are no keys. */
#define DEFAULT_OWNER "default"

typedef enum { ROLE_READ_WRITE, ROLE_READ_ONLY, ROLE_METRICS } Role;

/* "read-write", "read-only", "metrics", then NULL. */
extern const char *const role_names[];

typedef struct Key {
    const char *id; /* not secret */
    const char *owner;
    Role role;
    int64_t created_at, revoked_at; /* 0 while it is valid */
    struct Key *next;
} Key;

/* Sets key->id, and returns the secret. NULL with a fault. */
const char *store_create_key(Store *store, Context *context, Key *key);

bool store_revoke_key(Store *store, Context *context, const char *id);

/* Oldest first, with the revoked ones. */
bool store_list_keys(Store *store, Context *context, Key **keys);

/* Sets *key to NULL, and succeeds, where `secret` is not a valid key. */
bool store_find_key(Store *store, Context *context, const char *secret, Key **key);

/* Revoked ones count. */
bool store_has_keys(Store *store, Context *context, bool *has_keys);

#endif
