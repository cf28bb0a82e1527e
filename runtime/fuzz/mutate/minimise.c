#include "fuzz/mutate/minimise.h"

typedef struct shrinker {
    us_intent *intent;
    us_intent_test holds;
    void *data;
} shrinker;

/* Takes over `smaller`. */
static bool adopt(const shrinker *s, us_intent *smaller)
{
    const bool holds = s->holds(smaller, s->data);
    if (holds)
        us_intent_assign(s->intent, smaller);
    us_intent_free(smaller);
    return holds;
}

/* Cuts `length` bytes out of the data. */
static bool cut_data(const shrinker *s, size_t start, size_t length)
{
    const us_uri *uri = s->intent->data;
    char *text = us_format("%.*s%s", (int)start, uri->text, uri->text + start + length);
    us_intent *smaller = us_intent_copy(s->intent);
    us_uri_free(smaller->data);
    smaller->data = *text ? us_uri_parse_on(uri->profile, text) : NULL;
    us_free(text);
    return adopt(s, smaller);
}

static bool cut_data_from(const shrinker *s, const char *opening, const char *closing)
{
    const char *text = us_uri_string(s->intent->data);
    const char *start = text ? strstr(text, opening) : NULL;
    return start && cut_data(s, (size_t)(start - text), strcspn(start, closing));
}

static bool drop_one_field(const shrinker *s)
{
    const us_intent *intent = s->intent;
    for (size_t i = 0; i < us_bundle_size(intent->extras); i++) {
        us_intent *smaller = us_intent_copy(intent);
        us_intent_remove_extra(smaller, us_bundle_key_at(intent->extras, i));
        if (adopt(s, smaller))
            return true;
    }
    for (size_t i = 0; i < intent->categories.count; i++) {
        us_intent *smaller = us_intent_copy(intent);
        us_intent_remove_category(smaller, intent->categories.items[i]);
        if (adopt(s, smaller))
            return true;
    }
    if (intent->type) {
        us_intent *smaller = us_intent_copy(intent);
        us_set_string(&smaller->type, NULL);
        if (adopt(s, smaller))
            return true;
    }
    return cut_data_from(s, "", "") || cut_data_from(s, "#", "") || cut_data_from(s, "?", "#");
}

void us_minimise_fields(us_intent *intent, us_intent_test holds, void *data)
{
    const shrinker s = {intent, holds, data};
    /* A test that holds can be slow, as with a hang, so the extras first go all at once. */
    if (us_bundle_size(intent->extras) > 1) {
        us_intent *bare = us_intent_copy(intent);
        us_intent_replace_extras(bare, NULL);
        adopt(&s, bare);
    }
    while (drop_one_field(&s))
        continue;
}

static bool is_inside_character(const char *text, size_t at)
{
    return ((unsigned char)text[at] & 0xc0) == 0x80;
}

static bool cut_chunks(const shrinker *s, size_t chunk)
{
    bool shrunk = false;
    for (size_t at = 0; s->intent->data && s->intent->data->text[at];) {
        const char *text = s->intent->data->text;
        size_t length = strnlen(text + at, chunk);
        while (is_inside_character(text, at + length))
            length++;
        if (cut_data(s, at, length))
            shrunk = true;
        else
            at += length;
    }
    return shrunk;
}

void us_minimise(us_intent *intent, us_intent_test holds, void *data)
{
    const shrinker s = {intent, holds, data};
    for (bool shrunk = true; shrunk;) {
        us_minimise_fields(intent, holds, data);
        shrunk = false;
        for (size_t chunk = intent->data ? strlen(intent->data->text) / 2 : 0; chunk; chunk /= 2)
            shrunk |= cut_chunks(&s, chunk);
    }
}

typedef struct reach {
    us_subject *subject;
    us_component_kind kind;
    bool default_only;
    const us_filter *filter;
    uint64_t signature;
} reach;

static bool reaches_the_same(const us_intent *intent, void *data)
{
    const reach *r = data;
    return (!r->filter || us_filter_match(r->filter, intent) >= 0) &&
           us_matches_signature(us_subject_query(r->subject, r->kind, intent, r->default_only)) ==
               r->signature;
}

void us_minimise_reach(us_subject *subject, us_component_kind kind, us_intent *intent, bool default_only,
                       const us_filter *filter, bool characters)
{
    reach r = {subject, kind, default_only, filter,
               us_matches_signature(us_subject_query(subject, kind, intent, default_only))};
    (characters ? us_minimise : us_minimise_fields)(intent, reaches_the_same, &r);
}
