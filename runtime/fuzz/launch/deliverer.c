#include "fuzz/launch/deliverer.h"

#include "content/json.h"
#include "device/plugins.h"
#include "fuzz/launch/reproduction.h"

static void scan_sources(us_literals *literals, const us_packages *packages)
{
    US_EACH(package, *packages) {
        US_EACH(source, (*package)->sources)
            us_literals_scan_file(literals, *source);
    }
}

static void scan_plugins(us_literals *literals, const us_names *plugins)
{
    US_EACH(plugin, *plugins) {
        char *path = us_device_plugin_path(*plugin);
        if (path && us_ends_with(path, ".c"))
            us_literals_scan_file(literals, path);
        us_free(path);
    }
}

us_deliverer *us_deliverer_new(us_watched_device *watched)
{
    us_deliverer *deliverer = US_NEW(us_deliverer);
    const us_subject *subject = watched->subject;
    deliverer->watched = watched;
    scan_sources(&deliverer->literals, &subject->installed);
    scan_sources(&deliverer->literals, &subject->guests);
    scan_plugins(&deliverer->literals, watched->plugins);
    deliverer->with_guests = us_watched_device_has_plugins(watched) ? us_subject_with_guests(subject) : NULL;
    deliverer->entrances = us_entrances_find(subject, deliverer->with_guests, &deliverer->literals);
    US_EACH(entrance, deliverer->entrances) {
        const us_package *package = entrance->component->package;
        entrance->has_code = package->sources.count || package == watched->linked.package ||
                             us_watched_device_has_plugins(watched);
        if (entrance->has_code)
            US_PUSH(deliverer->lively, entrance);
    }
    if (!deliverer->lively.count) {
        US_EACH(entrance, deliverer->entrances)
            US_PUSH(deliverer->lively, entrance);
    }
    return deliverer;
}

void us_deliverer_free(us_deliverer *deliverer)
{
    if (!deliverer)
        return;
    us_entrances_free(&deliverer->entrances);
    US_VECTOR_FREE(deliverer->lively);
    us_intents_free(&deliverer->hangs);
    us_strings_free(&deliverer->refusals);
    us_strings_free(&deliverer->history);
    us_literals_release(&deliverer->literals);
    us_subject_free(deliverer->with_guests);
    us_free(deliverer);
}

static bool has_extras_of(const us_intent *intent, const us_intent *witness)
{
    if (!us_bundle_size(witness->extras) || !intent->extras)
        return !us_bundle_size(witness->extras);
    json_t *all = us_bundle_to_json(intent->extras), *needed = us_bundle_to_json(witness->extras), *value;
    const char *key;
    bool has_all = true;
    json_object_foreach(needed, key, value)
        has_all &= json_equal(value, json_object_get(all, key));
    json_decref(all);
    json_decref(needed);
    return has_all;
}

static bool has_data_of(const us_intent *intent, const us_intent *witness)
{
    if (!witness->data || !intent->data)
        return !witness->data;
    char *segment = us_uri_last_path_segment(intent->data), *needed = us_uri_last_path_segment(witness->data);
    const bool alike = (needed ? us_streq(segment, needed)
                               : us_streq(intent->data->path, witness->data->path) &&
                                     us_streq(intent->data->host, witness->data->host)) &&
                       (!witness->data->query || us_streq(intent->data->query, witness->data->query));
    us_free(segment);
    us_free(needed);
    return alike;
}

/* Each hang costs the whole timeout, so an intent that holds the witness of a known one is not sent. */
static bool would_hang(const us_deliverer *deliverer, const us_intent *intent)
{
    US_EACH(hang, deliverer->hangs) {
        const us_intent *witness = *hang;
        if (us_component_name_equals(intent->component, witness->component) &&
            (!witness->action || us_streq(intent->action, witness->action)) &&
            (!witness->type || us_streq(intent->type, witness->type)) && has_data_of(intent, witness) &&
            has_extras_of(intent, witness))
            return true;
    }
    return false;
}

void us_deliverer_reset(us_deliverer *deliverer)
{
    us_watched_device_reset(deliverer->watched);
    us_strings_free(&deliverer->history);
    deliverer->last = NULL;
}

/* An activity replaces the last one, unless the intent has flags. The result borrows from `intent`. */
static us_intent as_sent(const us_entrance *entrance, const us_intent *intent)
{
    us_intent sent = *intent;
    if (entrance->component->kind == US_ACTIVITY && !entrance->front && !sent.flags)
        sent.flags = US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_CLEAR_TASK;
    return sent;
}

bool us_deliverer_send(us_deliverer *deliverer, const us_entrance *entrance, const us_intent *intent)
{
    us_watched_device *watched = deliverer->watched;
    us_watched_device_begin(watched, entrance->component->flat_name);
    const bool needs_front =
        entrance->front && (entrance->component->kind == US_ACTIVITY || deliverer->last != entrance);
    const us_intent sent = as_sent(entrance, intent);
    char *line = us_script_line(entrance->verb, &sent);
    if (needs_front)
        us_watched_device_run(watched, entrance->front);
    if (!watched->fault.place)
        us_watched_device_run(watched, line);
    if (watched->fault.place) {
        us_free(line);
        return false;
    }
    if (needs_front)
        US_PUSH(deliverer->history, us_strdup(entrance->front));
    US_PUSH(deliverer->history, line);
    deliverer->last = entrance;
    return true;
}

bool us_deliverer_deliver(us_deliverer *deliverer, const us_entrance *entrance, const us_intent *intent,
                          uint64_t run, const us_finding_sink *sink)
{
    us_watched_device *watched = deliverer->watched;
    us_watched_device_begin(watched, NULL);
    if (would_hang(deliverer, intent))
        return false;
    if (us_deliverer_send(deliverer, entrance, intent))
        return true;
    const us_sightings seen = watched->sightings;
    const us_intent sent = as_sent(entrance, intent);
    const us_reproduction reproduction = {
        entrance->component, entrance->front, entrance->verb, &sent, &deliverer->history, run};
    us_intent *hang = us_reproduce_and_report(watched, &reproduction, sink);
    /* A job must not learn from its earlier bursts, or the findings would depend on how many jobs there are.
     */
    if (hang && !run)
        US_PUSH(deliverer->hangs, hang);
    else
        us_intent_free(hang);
    us_deliverer_reset(deliverer);
    us_watched_device_begin(watched, NULL);
    watched->sightings = seen;
    return false;
}

static uint64_t feature_of(const us_watched_device *watched)
{
    uint64_t feature = 0;
    for (size_t i = 0; i < watched->sightings.read_count; i++)
        feature = us_hash_text(feature + (uint64_t)watched->sightings.reads[i].type,
                               watched->sightings.reads[i].key);
    return feature;
}

void us_deliverer_burst(us_deliverer *deliverer, const us_burst *burst, const us_finding_sink *sink)
{
    if (!deliverer->lively.count)
        return;
    us_random random = us_random_stream(~burst->seed, burst->number);
    const us_entrance *entrance =
        deliverer->lively.items[((us_mix(burst->seed) >> 32) + burst->number) % deliverer->lively.count];
    us_vocabulary vocabulary = {.literals = &deliverer->literals};
    US_EACH(read, entrance->vocabulary.reads)
        US_PUSH(vocabulary.reads, *read);
    us_novelty novelty = {0};
    us_intents pool = {0};
    us_deliverer_reset(deliverer);
    for (size_t i = 0; i < burst->runs && us_watched_device_works(deliverer->watched); i++) {
        const us_intents *source = pool.count && us_random_below(&random, 2) ? &pool : &entrance->seeds;
        us_intent *intent = us_intent_copy(US_PICK_ITEM(&random, *source));
        us_entrance_mutate(entrance, intent, &random, &vocabulary);
        const bool survived = us_deliverer_deliver(deliverer, entrance, intent, us_burst_run(burst, i), sink);
        us_vocabulary_learn(&vocabulary, &deliverer->watched->sightings);
        if (survived && us_novelty_admit(&novelty, feature_of(deliverer->watched)) >= 0)
            US_PUSH(pool, intent);
        else
            us_intent_free(intent);
    }
    us_intents_free(&pool);
    US_VECTOR_FREE(vocabulary.reads);
}
