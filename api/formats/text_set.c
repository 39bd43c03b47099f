#include "api/formats/text_set.h"

#include <sodium.h>

/* Open addressing, at most two thirds full. The hash has a random key, so that no file can be made
 * to collide; nothing that is returned depends on it. */
struct TextSet {
    TextBuffer texts;
    size_t count, capacity, n_slots;
    size_t *starts;  /* of each text, and of the next */
    uint32_t *slots; /* an index + 1, or 0 */
    unsigned char key[crypto_shorthash_KEYBYTES];
};

TextSet *text_set_create(Context *context, size_t capacity) {
    TextSet *set = NEW(context, TextSet);
    if (!set)
        return NULL;
    if (sodium_init() < 0) {
        fail(context, ERROR_INTERNAL, "there is no source of random numbers");
        return NULL;
    }
    crypto_shorthash_keygen(set->key);
    set->texts.context = context;
    set->capacity = capacity;
    set->n_slots = capacity + capacity / 2 + 1;
    set->starts = NEW_ARRAY(context, size_t, capacity + 1);
    set->slots = set->starts ? NEW_ARRAY(context, uint32_t, set->n_slots) : NULL;
    return set->slots ? set : NULL;
}

static bool holds_at(const TextSet *set, size_t index, Span text) {
    return set->starts[index + 1] - set->starts[index] == text.length + 1 &&
           memcmp(set->texts.bytes + set->starts[index], text.start, text.length) == 0;
}

bool text_set_add(TextSet *set, Span text, size_t *index, bool *is_new) {
    uint32_t hash[crypto_shorthash_BYTES / sizeof(uint32_t)];
    crypto_shorthash((unsigned char *)hash, (const unsigned char *)text.start, text.length,
                     set->key);
    size_t slot = (size_t)(((uint64_t)hash[0] * set->n_slots) >> 32);
    while (set->slots[slot] && !holds_at(set, set->slots[slot] - 1, text))
        slot = slot + 1 == set->n_slots ? 0 : slot + 1;
    *is_new = set->slots[slot] == 0;
    *index = *is_new ? set->count : set->slots[slot] - 1;
    if (!*is_new)
        return true;
    if (set->count == set->capacity)
        return fail(set->texts.context, ERROR_LIMIT, "there are more than %zu different names",
                    set->capacity);
    if (!text_append(&set->texts, text) || !text_append(&set->texts, (Span){"", 1}))
        return false;
    set->starts[++set->count] = set->texts.size;
    set->slots[slot] = (uint32_t)set->count;
    return true;
}

size_t text_set_count(const TextSet *set) {
    return set->count;
}

Span text_set_texts(const TextSet *set) {
    return text_span(&set->texts);
}

void text_set_close(TextSet *set) {
    arena_free(set->texts.context->arena, set->slots);
    arena_free(set->texts.context->arena, set->starts);
    set->slots = NULL;
    set->starts = NULL;
}
