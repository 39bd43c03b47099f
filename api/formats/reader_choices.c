/* Reads coded cells, such as a sex, by their synonyms and the option `values`. */
#include "api/formats/reader_state.h"

static int choice_of(const Column *column, Span text) {
    if (text.length == 0 || !column->choices)
        return -1;
    /* Folding drops signs, and would make -1 of 1. */
    return *text.start == '-' ? -1 : choice_find(column->choices, word_fold(text).text);
}

static bool is_same_code(Span a, Span b) {
    if (a.length == b.length && memcmp(a.start, b.start, a.length) == 0)
        return true;
    return a.length > 0 && is_letter(*a.start) && strcmp(word_fold(a).text, word_fold(b).text) == 0;
}

static bool names_choice(const Reader *reader, Span text) {
    for (int i = 0; i < reader->n_slots; i++)
        for (const Choice *choice = reader->slots[i].column->choices; choice && choice->name;
             choice++)
            if (strcmp(word_fold(text).text, word_fold(span_of(choice->name)).text) == 0)
                return true;
    return false;
}

/* "1:male", or the other way round where that is plain. */
static bool next_code(const Reader *reader, Span *list, Span *code, Span *meaning) {
    if (!next_pair(list, code, meaning))
        return false;
    if (!names_choice(reader, *meaning) && names_choice(reader, *code)) {
        Span first = *code;
        *code = *meaning;
        *meaning = first;
    }
    return true;
}

static Span code_list(const Reader *reader) {
    return span_of(reader->body->options.values ? reader->body->options.values : "");
}

bool reader_check_codes(Reader *reader) {
    Span code;
    Span meaning;
    for (Span list = code_list(reader); next_code(reader, &list, &code, &meaning);) {
        int i = 0;
        while (i < reader->n_slots && choice_of(reader->slots[i].column, meaning) < 0)
            i++;
        if (i == reader->n_slots)
            return fail_at(reader->call->context, ERROR_INVALID,
                           node_member(reader->call, reader->body->fields, "values").pointer,
                           "no column has the value \"%.*s\"; write pairs, as in 1:male,2:female",
                           QUOTED(meaning));
    }
    return true;
}

static int mapped_choice(const Reader *reader, const Column *column, Span cell) {
    Span code;
    Span meaning;
    for (Span list = code_list(reader); next_code(reader, &list, &code, &meaning);)
        if (is_same_code(code, cell) && choice_of(column, meaning) >= 0)
            return choice_of(column, meaning);
    return -1;
}

static bool fail_choice(Reader *reader, int slot) {
    const Choice *choices = reader->slots[slot].column->choices;
    char names[FAULT_MESSAGE_SIZE] = "";
    for (const Choice *choice = choices; choice->name; choice++)
        append_to_list(names, span_of(choice->name));
    return reader_fault(reader, slot,
                        "\"%.*s\" is none of %s; the option \"values\" maps other codes, as in "
                        "values=1:%s,2:%s",
                        QUOTED(reader->values[slot].text), names, choices[0].name,
                        choices[choices[1].name != NULL].name);
}

/* H and M are both men in French and English, but a man and a woman in Spanish. */
static bool check_letter(Reader *reader, int slot) {
    const Value *value = &reader->values[slot];
    const Slot *own = &reader->slots[slot];
    if (value->text.length > 1 || !is_sex(own->column) || value->choice != SEX_MALE)
        return true;
    char letter = (char)(*value->text.start & ~0x20);
    if (!own->habits->male_letter)
        own->habits->male_letter = letter;
    return own->habits->male_letter == letter ||
           reader_stop(reader, ERROR_AMBIGUOUS, slot,
                       "the column has both H and M; say which is which, as in "
                       "values=H:male,M:female");
}

bool reader_read_choice(Reader *reader, int slot) {
    Habits *habits = reader->slots[slot].habits;
    const Column *column = reader->slots[slot].column;
    Value *value = &reader->values[slot];
    for (int i = 0; i < habits->n_remembered; i++) {
        value->choice = habits->remembered[i].choice;
        if (span_is(value->text, habits->remembered[i].text))
            return true;
    }
    value->choice = mapped_choice(reader, column, value->text);
    if (value->choice < 0) {
        value->choice = choice_of(column, value->text);
        if (value->choice < 0)
            return fail_choice(reader, slot);
        if (!check_letter(reader, slot))
            return false;
    }
    if (habits->n_remembered < REMEMBERED_CHOICES &&
        value->text.length < sizeof habits->remembered[0].text) {
        memcpy(habits->remembered[habits->n_remembered].text, value->text.start,
               value->text.length);
        habits->remembered[habits->n_remembered++].choice = value->choice;
    }
    return true;
}
