#include "fuzz/mutate/extras.h"

#include "content/value.h"
#include "os/process/level.h"

#include <math.h>

enum { MOST_READS = 256, LONG_TEXT = 5000 };

static const int32_t sendable_types[] = {US_VALUE_STRING,
                                         US_VALUE_INT,
                                         US_VALUE_LONG,
                                         US_VALUE_BOOLEAN,
                                         US_VALUE_FLOAT,
                                         US_VALUE_URI,
                                         US_VALUE_COMPONENT,
                                         US_VALUE_NULL,
                                         US_VALUE_ARRAY + US_VALUE_STRING,
                                         US_VALUE_ARRAY + US_VALUE_INT,
                                         US_VALUE_LIST + US_VALUE_STRING};

bool us_vocabulary_learn(us_vocabulary *vocabulary, const us_sightings *sightings)
{
    const size_t before = vocabulary->reads.count;
    for (size_t i = 0; i < sightings->read_count && vocabulary->reads.count < MOST_READS; i++) {
        const us_read *read = &sightings->reads[i];
        bool known = false;
        US_EACH(old, vocabulary->reads)
            known |= old->type == read->type && us_streq(old->key, read->key);
        if (!known)
            US_PUSH(vocabulary->reads, *read);
    }
    return vocabulary->reads.count > before;
}

bool us_extras_put_number(us_intent *intent, const char *key, int32_t type, int64_t number)
{
    us_value value = {.type = type};
    switch (type) {
    case US_VALUE_BOOLEAN:
        value.integer = number & 1;
        break;
    case US_VALUE_BYTE:
        value.integer = (int64_t)((uint8_t)number ^ 0x80) - 0x80;
        break;
    case US_VALUE_CHAR:
        value.integer = '!' + (uint8_t)number % ('~' - '!');
        break;
    case US_VALUE_SHORT:
        value.integer = (int16_t)number;
        break;
    case US_VALUE_INT:
        value.integer = (int32_t)number;
        break;
    case US_VALUE_LONG:
        value.integer = number;
        break;
    case US_VALUE_FLOAT:
    case US_VALUE_DOUBLE:
        value.real = (float)number;
        break;
    default:
        return false;
    }
    us_bundle_put_value(us_intent_edit_extras(intent), key, value);
    return true;
}

static bool put_items(us_intent *intent, const char *key, int32_t type, const char *word, int64_t number,
                      size_t count)
{
    const us_value item = {.type = us_value_item_type(type),
                           .string = (char *)word,
                           .integer = (int32_t)number,
                           .real = (float)number};
    if (item.type != US_VALUE_STRING && (item.type < US_VALUE_INT || item.type > US_VALUE_DOUBLE))
        return false;
    us_value items = {.type = type};
    for (size_t i = 0; i < count; i++)
        us_value_append(&items, &item);
    us_bundle_put_value(us_intent_edit_extras(intent), key, items);
    return true;
}

static void put_value(us_intent *intent, const char *key, int32_t type, const char *word, int64_t number,
                      size_t count)
{
    if (us_extras_put_number(intent, key, type, number) || put_items(intent, key, type, word, number, count))
        return;
    if (type == US_VALUE_URI) {
        us_uri *uri = us_uri_parse(word);
        us_bundle_put_uri(us_intent_edit_extras(intent), key, uri);
        us_uri_free(uri);
    } else if (type == US_VALUE_COMPONENT) {
        const us_component_name other = {"com.example.other", "com.example.other.Main"};
        us_intent_put_component(intent, key, number & 1 && intent->component ? intent->component : &other);
    } else {
        us_intent_put_string(intent, key, type == US_VALUE_NULL ? NULL : word);
    }
}

void us_extras_put_plain(us_intent *intent, const char *key, int32_t type)
{
    put_value(intent, key, type, type == US_VALUE_URI ? "https://example.com/a" : "a", 1, 1);
}

static const char *any_word(us_random *random, const us_literals *literals)
{
    static const char *const words[] = {"",
                                        "a",
                                        "0",
                                        "-1",
                                        "true",
                                        "null",
                                        " ",
                                        "%s%n",
                                        "../a",
                                        "a,b",
                                        "a b'\"",
                                        "é😀",
                                        "https://example.com/a",
                                        "content://a/b",
                                        "file:///a",
                                        "a:"};
    static char long_text[LONG_TEXT + 1];
    if (literals->words.count && us_random_below(random, 2))
        return US_PICK_ITEM(random, literals->words);
    if (us_random_below(random, 16))
        return US_PICK(random, words);
    memset(long_text, 'a', LONG_TEXT);
    return long_text;
}

static int64_t any_number(us_random *random, const us_literals *literals)
{
    static const int64_t numbers[] = {0,     1,       -1,        2,         127,       255,      256,
                                      65536, 1000000, INT32_MAX, INT32_MIN, INT64_MAX, INT64_MIN};
    if (!literals->numbers.count || us_random_below(random, 2))
        return US_PICK(random, numbers);
    const uint64_t near = (uint64_t)US_PICK_ITEM(random, literals->numbers) + us_random_below(random, 3) - 1;
    return (int64_t)(us_random_below(random, 8) ? near : -near);
}

static void mutate_extra(us_intent *intent, us_random *random, const us_vocabulary *vocabulary)
{
    const us_literals *literals = vocabulary->literals;
    const us_read *read = vocabulary->reads.count ? &US_PICK_ITEM(random, vocabulary->reads) : NULL;
    const char *key = read                    ? read->key
                      : literals->words.count ? US_PICK_ITEM(random, literals->words)
                                              : US_EXTRA_TEXT;
    const size_t choice = us_random_below(random, 8);
    if (choice == 0 && us_bundle_size(intent->extras)) {
        char *present = us_strdup(
            us_bundle_key_at(intent->extras, us_random_below(random, us_bundle_size(intent->extras))));
        us_intent_remove_extra(intent, present);
        us_free(present);
        return;
    }
    const int32_t type = read && read->type && choice > 2 ? read->type : US_PICK(random, sendable_types);
    const char *word = any_word(random, literals);
    const int64_t number = any_number(random, literals);
    if (type == US_VALUE_FLOAT && choice == 7)
        us_bundle_put_float(us_intent_edit_extras(intent), key, number & 1 ? NAN : INFINITY);
    else
        put_value(intent, key, type, word, number, us_random_below(random, 4));
}

void us_data_put_word(us_intent *intent, const char *word, us_word_place place)
{
    const us_uri *old = intent->data;
    const size_t path_end = strcspn(old->text, "?#");
    size_t kept = path_end;
    if (place == US_WORD_AS_SEGMENT && old->path && strchr(old->path, '/')) {
        while (kept && old->text[kept - 1] != '/')
            kept--;
    }
    const char *slashes = strstr(old->text, "//");
    if (place == US_WORD_AS_PATH && slashes && slashes < old->text + path_end)
        kept = (size_t)(slashes + 2 - old->text) + strcspn(slashes + 2, "/?#");
    else if (place == US_WORD_AS_PATH && old->scheme)
        kept = strcspn(old->text, ":") + 1;
    us_text text = {0};
    us_text_add_bytes(&text, old->text, kept);
    if (place == US_WORD_AS_QUERY)
        us_text_add_char(&text, '?');
    else if (old->path && *word != '/' && !us_ends_with(text.bytes, "/"))
        us_text_add_char(&text, '/');
    us_text_add_uri_encoded(&text, word + (*word == '/' && us_ends_with(text.bytes, "/")), "/=&");
    us_text_add(&text, place != US_WORD_AS_QUERY ? old->text + path_end : strchr(word, '=') ? "" : "=1");
    intent->data = us_uri_parse_on(old->profile, text.bytes);
    us_uri_free((us_uri *)old);
    us_text_free(&text);
}

void us_intent_put_word(us_intent *intent, const char *word)
{
    if (!strchr(word, ':')) {
        us_intent_set_action(intent, word);
        return;
    }
    us_uri_free(intent->data);
    intent->data = us_uri_parse(word);
}

static void mutate_filter_fields(us_intent *intent, us_random *random, const us_intent *donor)
{
    us_mutant mutant = {0};
    us_mutant_load(&mutant, intent);
    us_mutant_mutate(&mutant, random, donor);
    us_intent *changed = us_mutant_to_intent(&mutant, us_process_profile());
    changed->component = us_component_name_copy(intent->component);
    changed->extras = us_bundle_copy(intent->extras);
    us_intent_assign(intent, changed);
    us_intent_free(changed);
    us_mutant_release(&mutant);
}

void us_intent_mutate(us_intent *intent, us_random *random, const us_vocabulary *vocabulary,
                      const us_intent *donor)
{
    const us_strings *words = &vocabulary->literals->words;
    const size_t choice = us_random_below(random, 16);
    if (choice < 2 && intent->data) {
        const us_word_place place = (us_word_place)us_random_below(random, US_WORD_PLACES);
        const char *word = any_word(random, vocabulary->literals);
        char *pair = us_format("%s=%s", word, any_word(random, vocabulary->literals));
        us_data_put_word(intent, place == US_WORD_AS_QUERY ? pair : word, place);
        us_free(pair);
    } else if (choice == 2 && words->count) {
        us_intent_put_word(intent, US_PICK_ITEM(random, *words));
    } else if (choice < 6) {
        mutate_filter_fields(intent, random, donor);
    } else {
        mutate_extra(intent, random, vocabulary);
    }
}
