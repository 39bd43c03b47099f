/* Recognises headings and coded values, however they are spelt. */
#ifndef API_FORMATS_WORDS_H
#define API_FORMATS_WORDS_H

#include "api/formats/reader.h"

enum { WORD_SIZE = 64 };

/* Text in lower case, without accents, spaces or punctuation, and cut to fit. */
typedef struct {
    char text[WORD_SIZE];
} Word;

Word word_fold(Span text);

/* Whether `word` is in a list with spaces between, which may be NULL. */
bool word_among(const char *word, const char *list);

/* A heading without a unit at its end that leaves its meaning alone, as in "Pension (CHF)" and
 * "q in %". `unit` is UNIT_UNKNOWN unless that was a rate's. */
Word heading_fold(Span heading, RateUnit *unit);

typedef enum { MATCH_NONE, MATCH_SYNONYM, MATCH_NAME } Match;

Match word_match(const char *word, const char *name, const char *synonyms);
Match heading_match(Span heading, const Column *column);

/* The index of the choice, or -1. */
int choice_find(const Choice *choices, const char *word);

/* Whether a heading that is not the column's is so like it that it was probably meant to be. */
bool heading_resembles(Span heading, const Column *column);

/* An empty cell, "NA", "." and the like. */
bool is_missing(Span cell);

/* "Total", "Summe", "I alt" and the like, alone or as the first word. */
bool is_total_label(Span cell);

/* Splits off the next item of an option such as "a:b,c:d"; `right` is empty without a colon. */
bool next_pair(Span *list, Span *left, Span *right);

#endif
