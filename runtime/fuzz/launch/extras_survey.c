/* The systematic part of delivery: one change at a time, from an intent that has every extra the code reads.
 */
#include "fuzz/launch/deliverer.h"

enum { DELIVERIES_PER_ENTRANCE = 1500, MOST_BASES = 24, LONGEST_HISTORY = 64 };

typedef struct survey {
    us_deliverer *deliverer;
    us_entrance *entrance;
    const us_finding_sink *sink;
    us_is_over is_over;
    void *data;
    int32_t budget;
    us_intents bases; /* each led the code to read something new */
} survey;

static bool can_go_on(const survey *s)
{
    return s->budget > 0 && !s->is_over(s->data);
}

/* True if the code read an extra that it had not read before. */
static bool deliver(survey *s, const us_intent *intent)
{
    if (!can_go_on(s))
        return false;
    s->budget--;
    if (s->deliverer->history.count >= LONGEST_HISTORY)
        us_deliverer_reset(s->deliverer);
    us_deliverer_deliver(s->deliverer, s->entrance, intent, 0, s->sink);
    return us_vocabulary_learn(&s->entrance->vocabulary, &s->deliverer->watched->sightings);
}

/* Takes over `intent`. */
static void try_variant(survey *s, us_intent *intent)
{
    if (deliver(s, intent) && s->bases.count < MOST_BASES)
        US_PUSH(s->bases, intent);
    else
        us_intent_free(intent);
}

/* A key that was only asked for is taken to be a string's, until a read says more. */
static void complete(survey *s, us_intent *intent)
{
    do {
        US_EACH(read, s->entrance->vocabulary.reads) {
            const int32_t type = us_bundle_type(intent->extras, read->key);
            const bool guessed =
                type == US_VALUE_STRING && us_streq(us_intent_get_string(intent, read->key), "a");
            if (type == US_VALUE_MISSING || (guessed && read->type))
                us_extras_put_plain(intent, read->key, read->type);
        }
    } while (deliver(s, intent));
}

static void vary_extra(survey *s, const us_intent *base, const char *key)
{
    const us_literals *literals = &s->deliverer->literals;
    const int32_t type = us_bundle_type(base->extras, key);
    us_intent *variant = us_intent_copy(base);
    us_intent_remove_extra(variant, key);
    try_variant(s, variant);
    variant = us_intent_copy(base);
    us_extras_put_plain(variant, key, type == US_VALUE_STRING ? US_VALUE_INT : US_VALUE_STRING);
    try_variant(s, variant);
    for (size_t i = 0; type == US_VALUE_STRING && i < literals->words.count && can_go_on(s); i++) {
        variant = us_intent_copy(base);
        us_intent_put_string(variant, key, literals->words.items[i]);
        try_variant(s, variant);
    }
    /* The first two are 0 and -1; a boolean has no others. */
    for (size_t i = 0; i < (type == US_VALUE_BOOLEAN ? 1 : 2 + literals->numbers.count) && can_go_on(s);
         i++) {
        variant = us_intent_copy(base);
        if (!us_extras_put_number(variant, key, type, i < 2 ? -(int64_t)i : literals->numbers.items[i - 2])) {
            us_intent_free(variant);
            break;
        }
        try_variant(s, variant);
    }
}

static void vary_data(survey *s, const us_intent *base, const char *word, us_word_place place)
{
    us_intent *variant = us_intent_copy(base);
    us_data_put_word(variant, word, place);
    try_variant(s, variant);
}

static void vary_filter_fields(survey *s, const us_intent *base)
{
    US_EACH(word, s->deliverer->literals.words) {
        if (!can_go_on(s) || strchr(*word, ' '))
            continue;
        for (us_word_place place = 0; base->data && place < US_WORD_PLACES; place++)
            vary_data(s, base, *word, place);
        us_intent *variant = us_intent_copy(base);
        us_intent_put_word(variant, *word);
        try_variant(s, variant);
    }
}

static void note_refusal(us_deliverer *deliverer, const us_entrance *entrance)
{
    const char *said = us_text_string(&deliverer->watched->errors);
    said += strspn(said, "\n");
    US_PUSH(deliverer->refusals,
            us_format("%s gets no intent, as `%s` fails: %.*s", entrance->component->flat_name,
                      entrance->verb, (int)strcspn(said, "\n"), said));
}

static void survey_entrance(survey *s)
{
    us_entrance *entrance = s->entrance;
    us_deliverer_reset(s->deliverer);
    bool refused = true;
    US_EACH(seed, entrance->seeds) {
        if (deliver(s, *seed) || !s->bases.count)
            US_PUSH(s->bases, us_intent_copy(*seed));
        refused &= s->deliverer->watched->command_failed;
    }
    if (refused && can_go_on(s))
        note_refusal(s->deliverer, entrance);
    for (size_t b = 0; entrance->has_code && b < s->bases.count; b++) {
        us_intent *base = s->bases.items[b];
        complete(s, base);
        for (size_t i = 0; i < us_bundle_size(base->extras); i++)
            vary_extra(s, base, us_bundle_key_at(base->extras, i));
        vary_filter_fields(s, base);
    }
    US_EACH(base, s->bases)
        US_PUSH(entrance->seeds, *base);
    US_VECTOR_FREE(s->bases);
}

void us_deliverer_survey(us_deliverer *deliverer, const us_finding_sink *sink, us_is_over is_over, void *data)
{
    US_EACH(entrance, deliverer->entrances)
        survey_entrance(&(survey){deliverer, entrance, sink, is_over, data, DELIVERIES_PER_ENTRANCE, {0}});
    us_deliverer_reset(deliverer);
}
