/* How an intent for a guest travels: whole and untouched, inside one that names a stub. */
#ifndef FRAMEWORK_ENVELOPE_H
#define FRAMEWORK_ENVELOPE_H

#include "guests.h"

#define EXTRA_LETTER "understudy.stub.INTENT"

/* The system tells intents apart by action, data and categories. A digest does that and names no guest. */
static void envelope_add_digest(us_intent *envelope, const us_intent *letter)
{
    us_intent *identity = us_intent_clone_filter(letter);
    char *text = us_intent_to_uri(identity);
    uint64_t digest = 0;
    for (const char *cursor = text; *cursor; cursor++)
        digest = digest * 1000003 + (uint8_t)*cursor;
    char *data = us_format("stub:%lx", (unsigned long)digest);
    us_intent_set_data(envelope, data);
    us_free(data);
    us_free(text);
    us_intent_free(identity);
}

/* A new intent for `stub`. The one inside is `intent`, made explicit as the system would make it. */
static us_intent *envelope_seal(const us_component *stub, const us_component *target, const us_intent *intent)
{
    const us_component_name name = name_of(target);
    us_intent *letter = us_intent_copy(intent);
    us_intent_set_component(letter, &name);

    us_intent *envelope = us_intent_new_explicit(host.name, us_component_class(stub));
    us_intent_set_flags(envelope, us_intent_flags(intent));
    us_intent_put_intent(envelope, EXTRA_LETTER, letter);
    if (us_intent_action(letter) || us_intent_data(letter) || us_intent_type(letter) ||
        us_intent_category_count(letter))
        envelope_add_digest(envelope, letter);
    us_intent_free(letter);
    return envelope;
}

/* The guest's component that an intent is for; NULL if it is no envelope. */
static const us_component *envelope_target(us_component_kind kind, const us_intent *intent)
{
    const us_intent *letter = intent ? us_intent_get_intent(intent, EXTRA_LETTER) : NULL;
    return letter ? guest_component(kind, us_intent_component(letter)) : NULL;
}

/* Before a call to the system goes on. With an envelope, the type of the letter stays behind. */
static void envelope_drop_type(us_call *call, const us_intent *intent)
{
    const char **type = us_call_argument_named(call, "resolved_type_or_null");
    if (type && intent && us_intent_has_extra(intent, EXTRA_LETTER))
        *type = NULL;
}

/* A new intent: the one inside, with the flags and the referrer that were added on the way. */
static us_intent *envelope_open(const us_intent *envelope)
{
    us_intent *letter = us_intent_copy(us_intent_get_intent(envelope, EXTRA_LETTER));
    us_intent_set_flags(letter, us_intent_flags(envelope));
    const us_uri *referrer = us_bundle_get_uri(us_intent_extras(envelope), US_EXTRA_REFERRER);
    if (referrer)
        us_bundle_put_uri(us_intent_edit_extras(letter), US_EXTRA_REFERRER, referrer);
    return letter;
}

#endif
