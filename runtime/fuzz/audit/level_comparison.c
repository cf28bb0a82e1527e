#include "fuzz/audit/level_comparison.h"

#include "content/json_fields.h"
#include "fuzz/mutate/minimise.h"
#include "fuzz/mutate/random.h"

typedef enum cause { BACKSLASH, USER_INFO, PORT, MANIFEST } cause;

static const struct {
    const char *topic, *words;
} causes[] = {
    {"backslash", "only the newer level ends a URI's authority at a backslash"},
    {"user-info", "a URI's user info ends at the first '@' on the older level, and at the last on the newer"},
    {"port",
     "a URI's port starts at the first ':' on the older level, and is only final digits on the newer"},
    {"manifest", "the older level ignores an attribute or an element of the filter"},
};

/* One component that the level at `side` reaches and the other does not. */
typedef struct dispute {
    us_subject *levels[2];
    const us_target *focus;
    const us_component *component;
    size_t side;
    cause why;
} dispute;

/* The data is split by the rules of `parser`. */
static const us_matches *ask(const dispute *d, us_subject *level, const us_subject *parser,
                             const us_intent *intent)
{
    us_intent view = *intent;
    view.data = us_uri_parse_on(parser->profile, us_uri_string(intent->data));
    const us_matches *matches =
        us_subject_query(level, d->focus->component->kind, &view, d->focus->default_only);
    us_uri_free(view.data);
    return matches;
}

static bool holds_name(const us_matches *matches, const us_component *component)
{
    US_EACH(match, *matches) {
        if (us_streq(match->component->flat_name, component->flat_name))
            return true;
    }
    return false;
}

static uint64_t names_signature(const us_matches *matches)
{
    uint64_t signature = 0;
    US_EACH(match, *matches)
        signature += us_hash_text(0, match->component->flat_name);
    return signature;
}

static cause cause_of(const dispute *d, const us_intent *intent)
{
    if (!intent->data || !holds_name(ask(d, d->levels[!d->side], d->levels[d->side], intent), d->component))
        return MANIFEST;
    const us_profile *older = d->levels[0]->profile, *newer = d->levels[1]->profile;
    us_uri *before = us_uri_parse_on(older, intent->data->text),
           *after = us_uri_parse_on(newer, intent->data->text);
    const bool two_at_signs = before->host && strchr(before->host, '@');
    const cause why = !us_streq(before->authority, after->authority) ? BACKSLASH
                      : two_at_signs && older->user_info_ends_at_last_at != newer->user_info_ends_at_last_at
                          ? USER_INFO
                          : PORT;
    us_uri_free(before);
    us_uri_free(after);
    return why;
}

static bool still_disputed(const us_intent *intent, void *data)
{
    const dispute *d = data;
    us_subject *reaching = d->levels[d->side], *missing = d->levels[!d->side];
    return holds_name(ask(d, reaching, reaching, intent), d->component) &&
           !holds_name(ask(d, missing, missing, intent), d->component) && cause_of(d, intent) == d->why;
}

static void choose_component(dispute *d)
{
    for (size_t side = 0; side < 2; side++) {
        US_EACH(match, d->levels[side]->matches) {
            const bool wanted =
                !d->component || us_streq(match->component->flat_name, d->focus->component->flat_name);
            const us_subject *other = d->levels[!side];
            if (wanted && !holds_name(&other->matches, match->component) &&
                us_world_find(other->world, match->component->package->name)) {
                d->component = match->component;
                d->side = side;
            }
        }
    }
}

void us_divergence_add_answer(us_finding *finding, int32_t api, const char *resolver,
                              const us_strings *components)
{
    json_t *answer = json_pack("{si ss s[]}", "api", api, "resolver", resolver, "components");
    us_json_set_strings(answer, "components", components);
    us_json_append(finding->details, "answers", answer);
}

static us_finding *describe(dispute *d, const us_intent *witness, const char *identity)
{
    us_finding *finding = us_finding_new(US_FINDING_DIVERGENCE, identity, d->component, NULL);
    us_finding_describe(finding, causes[d->why].topic, d->why == MANIFEST ? 1 : 2 + (int32_t)d->why,
                        us_format("reached on API %d but not on %d: %s", d->levels[d->side]->profile->api,
                                  d->levels[!d->side]->profile->api, causes[d->why].words));
    for (size_t side = 0; side < 2; side++) {
        us_strings names = {0};
        us_matches_names(ask(d, d->levels[side], d->levels[side], witness), &names);
        us_divergence_add_answer(finding, d->levels[side]->profile->api, "system", &names);
        us_strings_free(&names);
    }
    us_subject_attest(d->levels[d->side], finding, witness, d->focus->default_only);
    return finding;
}

void us_levels_compare(us_subject *older, us_subject *newer, const us_target *focus, const us_intent *intent,
                       uint64_t run, const us_finding_sink *sink)
{
    dispute d = {.levels = {older, newer}, .focus = focus};
    if (names_signature(ask(&d, older, older, intent)) == names_signature(ask(&d, newer, newer, intent)))
        return;
    choose_component(&d);
    if (!d.component)
        return; /* they differ only in a package that is too new for one of them */
    d.why = cause_of(&d, intent);
    char *identity = us_format("levels %d %d %zu %d %d %s", older->profile->api, newer->profile->api, d.side,
                               d.why, d.component->kind, d.component->flat_name);
    if (!us_findings_has(sink->known, identity)) {
        us_intent *witness = us_intent_copy(intent);
        us_minimise(witness, still_disputed, &d);
        us_finding *finding = describe(&d, witness, identity);
        finding->run = run;
        sink->take(finding, sink->data);
        us_intent_free(witness);
    }
    us_free(identity);
}
