#include "fuzz/launch/reproduction.h"

#include "fuzz/launch/entrance.h"
#include "fuzz/mutate/minimise.h"

enum { MOST_LOOKS = 3 };

typedef struct replay {
    us_watched_device *watched;
    const us_reproduction *reproduction;
    us_fault fault;   /* as it was last seen */
    us_names earlier; /* the commands of the history that it needs */
    bool confirmed;
} replay;

static void send_again(const replay *r, const us_intent *intent)
{
    us_watched_device *watched = r->watched;
    us_watched_device_reset(watched);
    us_watched_device_begin(watched, r->reproduction->component->flat_name);
    US_EACH(line, r->earlier)
        us_watched_device_run(watched, *line);
    if (r->reproduction->front)
        us_watched_device_run(watched, r->reproduction->front);
    char *line = us_script_line(r->reproduction->verb, intent);
    if (!watched->fault.place)
        us_watched_device_run(watched, line);
    us_free(line);
}

/* A hang's place comes from one look at the stack, which can mislead: two looks in a row must agree. */
static bool happens_again(const us_intent *intent, void *data)
{
    replay *r = data;
    us_fault *seen = &r->watched->fault;
    for (size_t look = 0; look < MOST_LOOKS; look++) {
        send_again(r, intent);
        const bool same = us_streq(seen->place, r->fault.place);
        if (!same && !(seen->is_hang && r->fault.is_hang))
            break;
        if (same || !r->confirmed) {
            us_fault_release(&r->fault);
            r->fault = *seen;
            *seen = (us_fault){0};
        }
        r->confirmed |= same;
        if (same)
            return true;
    }
    return false;
}

/* Some faults need what earlier intents left behind, such as an activity that is now to be stopped. */
static bool find_history(replay *r, const us_intent *intent)
{
    const size_t count = r->reproduction->history ? r->reproduction->history->count : 0;
    for (size_t length = 0; !happens_again(intent, r); length = r->earlier.count) {
        if (length == count)
            return false;
        r->earlier.count = 0;
        for (size_t i = 2 * length + 1 < count ? count - 2 * length - 1 : 0; i < count; i++)
            US_PUSH(r->earlier, r->reproduction->history->items[i]);
    }
    for (size_t i = r->fault.is_hang ? 0 : r->earlier.count; i--;) {
        const char *line = r->earlier.items[i];
        US_REMOVE_AT(r->earlier, i);
        if (!happens_again(intent, r))
            US_INSERT(r->earlier, i, line);
    }
    return true;
}

static us_finding *describe(const replay *r, const us_intent *witness, bool repeats)
{
    const us_reproduction *reproduction = r->reproduction;
    us_finding *finding = us_fault_to_finding(&r->fault, reproduction->component);
    finding->run = reproduction->run;
    finding->api = r->watched->subject->profile->api;
    finding->intent = us_intent_copy(witness);
    finding->default_only = reproduction->component->kind == US_ACTIVITY;
    if (!us_starts_with(reproduction->verb, "activity "))
        finding->adb = us_adb_line(witness, reproduction->verb);
    if (!repeats)
        json_object_set_new(finding->details, "repeats", json_false());
    if (finding->adb && !r->earlier.count && !reproduction->front)
        return finding;
    US_EACH(line, r->earlier)
        US_PUSH(finding->script, us_strdup(*line));
    if (reproduction->front)
        US_PUSH(finding->script, us_strdup(reproduction->front));
    US_PUSH(finding->script, us_script_line(reproduction->verb, witness));
    return finding;
}

/* A hang that does not repeat was the machine's doing. A crash that does not is a crash all the same. */
static us_intent *investigate(replay *r, const us_finding_sink *sink)
{
    us_intent *witness = us_intent_copy(r->reproduction->intent);
    const uint32_t flags = witness->flags;
    witness->flags = 0;
    bool repeats = flags && happens_again(witness, r);
    if (!repeats) {
        witness->flags = flags;
        repeats = find_history(r, witness);
    }
    if (repeats)
        (r->fault.is_hang ? us_minimise_fields : us_minimise)(witness, happens_again, r);
    if (repeats || !r->fault.is_hang || !us_watched_device_works(r->watched))
        sink->take(describe(r, witness, repeats), sink->data);
    if (repeats && r->fault.is_hang && !r->earlier.count)
        return witness;
    us_intent_free(witness);
    return NULL;
}

us_intent *us_reproduce_and_report(us_watched_device *watched, const us_reproduction *reproduction,
                                   const us_finding_sink *sink)
{
    replay r = {.watched = watched, .reproduction = reproduction, .fault = watched->fault};
    watched->fault = (us_fault){0};
    us_intent *hang = us_findings_has(sink->known, r.fault.place) ? NULL : investigate(&r, sink);
    us_fault_release(&r.fault);
    US_VECTOR_FREE(r.earlier);
    us_watched_device_reset(watched);
    return hang;
}
