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

us_launcher *us_launcher_new(us_rig *rig)
{
    us_launcher *launcher = US_NEW(us_launcher);
    const us_subject *subject = rig->subject;
    launcher->rig = rig;
    scan_sources(&launcher->literals, &subject->installed);
    scan_sources(&launcher->literals, &subject->guests);
    scan_plugins(&launcher->literals, rig->plugins);
    launcher->with_guests = us_rig_has_plugins(rig) ? us_subject_with_guests(subject) : NULL;
    launcher->entrances = us_entrances_find(subject, launcher->with_guests, &launcher->literals);
    US_EACH(entrance, launcher->entrances) {
        const us_package *package = entrance->component->package;
        entrance->has_code =
            package->sources.count || package == rig->linked.package || us_rig_has_plugins(rig);
        if (entrance->has_code)
            US_PUSH(launcher->lively, entrance);
    }
    if (!launcher->lively.count) {
        US_EACH(entrance, launcher->entrances)
            US_PUSH(launcher->lively, entrance);
    }
    return launcher;
}

void us_launcher_free(us_launcher *launcher)
{
    if (!launcher)
        return;
    us_entrances_free(&launcher->entrances);
    US_VECTOR_FREE(launcher->lively);
    us_intents_free(&launcher->hangs);
    us_strings_free(&launcher->refusals);
    us_strings_free(&launcher->history);
    us_literals_release(&launcher->literals);
    us_subject_free(launcher->with_guests);
    us_free(launcher);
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
static bool would_hang(const us_launcher *launcher, const us_intent *intent)
{
    US_EACH(hang, launcher->hangs) {
        const us_intent *witness = *hang;
        if (us_component_name_equals(intent->component, witness->component) &&
            (!witness->action || us_streq(intent->action, witness->action)) &&
            (!witness->type || us_streq(intent->type, witness->type)) && has_data_of(intent, witness) &&
            has_extras_of(intent, witness))
            return true;
    }
    return false;
}

void us_launcher_reset(us_launcher *launcher)
{
    us_rig_reset(launcher->rig);
    us_strings_free(&launcher->history);
    launcher->last = NULL;
}

/* An activity replaces the last one, unless the intent has flags. The result borrows from `intent`. */
static us_intent as_sent(const us_entrance *entrance, const us_intent *intent)
{
    us_intent sent = *intent;
    if (entrance->component->kind == US_ACTIVITY && !entrance->front && !sent.flags)
        sent.flags = US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_CLEAR_TASK;
    return sent;
}

bool us_launcher_send(us_launcher *launcher, const us_entrance *entrance, const us_intent *intent)
{
    us_rig *rig = launcher->rig;
    us_rig_begin(rig, entrance->component->flat_name);
    const bool needs_front =
        entrance->front && (entrance->component->kind == US_ACTIVITY || launcher->last != entrance);
    const us_intent sent = as_sent(entrance, intent);
    char *line = us_script_line(entrance->verb, &sent);
    if (needs_front)
        us_rig_run(rig, entrance->front);
    if (!rig->fault.place)
        us_rig_run(rig, line);
    if (rig->fault.place) {
        us_free(line);
        return false;
    }
    if (needs_front)
        US_PUSH(launcher->history, us_strdup(entrance->front));
    US_PUSH(launcher->history, line);
    launcher->last = entrance;
    return true;
}

bool us_launcher_deliver(us_launcher *launcher, const us_entrance *entrance, const us_intent *intent,
                         uint64_t run, const us_finding_sink *sink)
{
    us_rig *rig = launcher->rig;
    us_rig_begin(rig, NULL);
    if (would_hang(launcher, intent))
        return false;
    if (us_launcher_send(launcher, entrance, intent))
        return true;
    const us_sightings seen = rig->sightings;
    const us_intent sent = as_sent(entrance, intent);
    const us_trial trial = {
        entrance->component, entrance->front, entrance->verb, &sent, &launcher->history, run};
    us_intent *hang = us_trial_report(rig, &trial, sink);
    /* A job must not learn from its earlier bursts, or the findings would depend on how many jobs there are.
     */
    if (hang && !run)
        US_PUSH(launcher->hangs, hang);
    else
        us_intent_free(hang);
    us_launcher_reset(launcher);
    us_rig_begin(rig, NULL);
    rig->sightings = seen;
    return false;
}

static uint64_t feature_of(const us_rig *rig)
{
    uint64_t feature = 0;
    for (size_t i = 0; i < rig->sightings.read_count; i++)
        feature = us_hash_text(feature + (uint64_t)rig->sightings.reads[i].type, rig->sightings.reads[i].key);
    return feature;
}

void us_launcher_burst(us_launcher *launcher, const us_burst *burst, const us_finding_sink *sink)
{
    if (!launcher->lively.count)
        return;
    us_random random = us_random_stream(~burst->seed, burst->number);
    const us_entrance *entrance =
        launcher->lively.items[((us_mix(burst->seed) >> 32) + burst->number) % launcher->lively.count];
    us_vocabulary vocabulary = {.literals = &launcher->literals};
    US_EACH(read, entrance->vocabulary.reads)
        US_PUSH(vocabulary.reads, *read);
    us_novelty novelty = {0};
    us_intents pool = {0};
    us_launcher_reset(launcher);
    for (size_t i = 0; i < burst->runs && us_rig_works(launcher->rig); i++) {
        const us_intents *source = pool.count && us_random_below(&random, 2) ? &pool : &entrance->seeds;
        us_intent *intent = us_intent_copy(US_PICK_ITEM(&random, *source));
        us_entrance_mutate(entrance, intent, &random, &vocabulary);
        const bool survived = us_launcher_deliver(launcher, entrance, intent, us_burst_run(burst, i), sink);
        us_vocabulary_learn(&vocabulary, &launcher->rig->sightings);
        if (survived && us_novelty_admit(&novelty, feature_of(launcher->rig)) >= 0)
            US_PUSH(pool, intent);
        else
            us_intent_free(intent);
    }
    us_intents_free(&pool);
    US_VECTOR_FREE(vocabulary.reads);
}
