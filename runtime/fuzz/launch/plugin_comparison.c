#include "fuzz/launch/plugin_comparison.h"

#include "fuzz/audit/level_comparison.h"
#include "fuzz/launch/entrance.h"
#include "fuzz/launch/reproduction.h"
#include "fuzz/mutate/minimise.h"

#define CHOOSER "android/com.android.internal.app.ResolverActivity"

typedef struct question {
    const char *topic, *verb;
    us_component_kind kind;
    bool in_host; /* asked by the host app, through its hooks; else by the shell */
    enum { QUERY, CHOICE, START } form;
} question;

/* The first that gets two answers is reported, as the later ones build on it. */
static const question questions[] = {
    {"query", "cmd package query-activities --components", US_ACTIVITY, false, QUERY},
    {"query", "cmd package query-services --components", US_SERVICE, false, QUERY},
    {"query", "cmd package query-receivers --components", US_RECEIVER, false, QUERY},
    {"choice", "cmd package resolve-activity --components", US_ACTIVITY, false, CHOICE},
    {"app-query", "activity query-activities", US_ACTIVITY, true, QUERY},
    {"app-choice", "activity resolve-activity", US_ACTIVITY, true, CHOICE},
    {"start", "activity start", US_ACTIVITY, true, START},
};

struct us_plugin_comparison {
    us_watched_device *watched;
    us_explorer *explorer;
    us_subject *with_guests;
    const us_package *host;
    char *front;
    bool host_in_front;
    us_map components[US_PROVIDER]; /* of all packages and guests: by kind, then by flat name */
};

/* One question about one intent, with both answers. */
typedef struct inquiry {
    us_plugin_comparison *comparison;
    const question *question;
    const us_target *focus;
    us_strings system, plugin;
    char *disputed; /* a component in only one of the answers */
    bool by_plugin; /* it is in the plugin's */
} inquiry;

static void ask_system(const inquiry *q, us_subject *subject, const us_intent *intent, us_strings *names)
{
    const question *asked = q->question;
    us_intent heard = *intent;
    if (!asked->in_host && !subject->profile->shell_query_takes_type)
        heard.type = NULL;
    const us_query query = {.world = subject->world,
                            .kind = asked->kind,
                            .intent = &heard,
                            .flags = asked->in_host ? US_QUERY_DEFAULT_ONLY : 0,
                            .caller_uid = asked->in_host
                                              ? us_world_find(subject->world, q->comparison->host->name)->uid
                                              : US_UID_SHELL};
    us_strings_free(names);
    if (asked->form == QUERY) {
        us_world_query(&query, &subject->matches);
        us_matches_names(&subject->matches, names);
        return;
    }
    us_resolution resolution = {0};
    (asked->form == START ? us_world_resolve : us_world_choose)(&query, &resolution);
    const us_component *chosen = resolution.component;
    if (resolution.outcome == US_OUTCOME_CHOOSER)
        US_PUSH(*names, us_strdup(CHOOSER));
    else if (resolution.outcome == US_OUTCOME_START && asked->form == START && chosen->target_activity)
        US_PUSH(*names, us_format("%s/%s", chosen->package->name, chosen->target_activity));
    else if (resolution.outcome == US_OUTCOME_START)
        US_PUSH(*names, us_strdup(chosen->flat_name));
    us_resolution_release(&resolution);
}

static bool is_guest(const us_plugin_comparison *comparison, const char *activity)
{
    const us_component *component = us_map_get(&comparison->components[US_ACTIVITY], activity);
    return component && !us_world_find(comparison->watched->subject->world, component->package->name);
}

/* The device has packages of its own, such as the launcher, which do not count. */
static void hear(inquiry *q, const char *spelling)
{
    us_component_name *name = us_component_name_parse(spelling);
    char *flat = name ? us_component_name_flatten(name) : NULL;
    const bool counts =
        flat && (us_map_get(&q->comparison->components[q->question->kind], flat) || us_streq(flat, CHOOSER));
    /* Of a start the first activity counts, unless a guest follows it: that one was its container. */
    if (counts && q->question->form == START && q->plugin.count && is_guest(q->comparison, flat) &&
        !is_guest(q->comparison, q->plugin.items[0]))
        us_strings_free(&q->plugin);
    if (counts && !(q->question->form == START && q->plugin.count))
        US_PUSH(q->plugin, flat);
    else
        us_free(flat);
    us_free(name);
}

/* A start changes the device, so each begins with a new host. */
static bool bring_host_to_front(us_plugin_comparison *comparison, bool anew)
{
    if (comparison->host_in_front && !anew)
        return true;
    us_watched_device_reset(comparison->watched);
    comparison->host_in_front = us_watched_device_run(comparison->watched, comparison->front);
    return comparison->host_in_front;
}

/* False if there is no answer. */
static bool ask_device(inquiry *q, const us_intent *intent)
{
    us_plugin_comparison *comparison = q->comparison;
    us_watched_device *watched = comparison->watched;
    const bool starts = q->question->form == START;
    us_strings_free(&q->plugin);
    us_watched_device_begin(watched, q->focus->component->flat_name);
    if (q->question->in_host && !bring_host_to_front(comparison, starts))
        return false;
    us_strings_free(&watched->entered);
    us_text_clear(&watched->output);
    char *line = us_script_line(q->question->verb, intent);
    const bool answered = us_watched_device_run(watched, line);
    us_free(line);
    comparison->host_in_front &= !starts && !watched->fault.place;
    /* A start that finds nothing, or is denied, crashes the caller, as it should. */
    if (starts && watched->fault.place &&
        (us_starts_with(watched->fault.summary, "android.content.ActivityNotFoundException") ||
         us_starts_with(watched->fault.summary, US_SECURITY_EXCEPTION)))
        us_fault_release(&watched->fault);
    US_EACH(entered, watched->entered)
        hear(q, starts ? *entered : "");
    for (char *rest = starts ? NULL : watched->output.bytes; rest;)
        hear(q, strsep(&rest, "\n"));
    return (answered || starts) && !watched->fault.place && us_watched_device_works(watched);
}

static const char *first_missing(const us_strings *from, const us_strings *in)
{
    US_EACH(name, *from) {
        if (!us_strings_contain(in, *name) && !us_streq(*name, CHOOSER))
            return *name;
    }
    return NULL;
}

static bool answers_agree(const inquiry *q)
{
    return q->system.count == q->plugin.count && !first_missing(&q->system, &q->plugin) &&
           !first_missing(&q->plugin, &q->system);
}

/* A guest should start as if it were installed. A framework may list its guests in queries, or not. */
static bool diverges(inquiry *q, const us_intent *intent)
{
    /* The device's launcher has a say in the choice of a home, and the system's world here lacks it. */
    const bool may_be_home = (!intent->action || us_streq(intent->action, US_ACTION_MAIN)) && !intent->data;
    if ((may_be_home && q->question->form != QUERY) || !ask_device(q, intent))
        return false;
    if (q->question->form != START) {
        ask_system(q, q->comparison->watched->subject, intent, &q->system);
        if (answers_agree(q))
            return false;
    }
    ask_system(q, q->comparison->with_guests, intent, &q->system);
    return !answers_agree(q);
}

static bool still_diverges(const us_intent *intent, void *data)
{
    inquiry *q = data;
    return diverges(q, intent) && us_strings_contain(&q->plugin, q->disputed) == q->by_plugin &&
           us_strings_contain(&q->system, q->disputed) != q->by_plugin;
}

static us_finding *describe(const inquiry *q, const us_component *component, const us_intent *witness,
                            const char *identity)
{
    static const char *const deeds[] = {[QUERY] = "lists", [CHOICE] = "chooses", [START] = "starts"};
    const question *asked = q->question;
    us_subject *subject = q->comparison->watched->subject;
    us_finding *finding = us_finding_new(US_FINDING_DIVERGENCE, identity, component, NULL);
    us_finding_describe(finding, asked->topic, 0,
                        us_format(q->by_plugin ? "the plugin's resolver %s it, and the system's does not%s"
                                               : "the system's resolver %s it, and the plugin's does not%s",
                                  deeds[asked->form],
                                  subject->guests.count ? ", were the guests installed" : ""));
    us_divergence_add_answer(finding, subject->profile->api, "system", &q->system);
    us_divergence_add_answer(finding, subject->profile->api, "plugin", &q->plugin);
    us_subject_attest(subject, finding, witness, asked->in_host);
    us_free(finding->adb);
    finding->adb = us_adb_line(witness, asked->in_host ? "am start" : asked->verb);
    if (asked->in_host) {
        US_PUSH(finding->script, us_strdup(q->comparison->front));
        US_PUSH(finding->script, us_script_line(asked->verb, witness));
    }
    return finding;
}

static void report(inquiry *q, const us_intent *intent, uint64_t run, const us_finding_sink *sink)
{
    const char *gained = first_missing(&q->plugin, &q->system), *lost = first_missing(&q->system, &q->plugin);
    q->by_plugin = gained;
    q->disputed = us_strdup(gained ? gained : lost ? lost : CHOOSER);
    const us_component *component = us_map_get(&q->comparison->components[q->question->kind], q->disputed);
    char *identity = us_format("plugin %s %d %s", q->question->verb, q->by_plugin, q->disputed);
    if (component && !us_findings_has(sink->known, identity)) {
        us_intent *witness = us_intent_copy(intent);
        (run ? us_minimise : us_minimise_fields)(witness, still_diverges, q);
        if (still_diverges(witness, q)) {
            us_finding *finding = describe(q, component, witness, identity);
            finding->run = run;
            sink->take(finding, sink->data);
        }
        us_intent_free(witness);
    }
    us_free(identity);
    us_free(q->disputed);
}

static bool applies(const us_plugin_comparison *comparison, const question *asked, const us_target *focus,
                    bool novel)
{
    return asked->kind == focus->component->kind && (comparison->host || !asked->in_host) &&
           (asked->form != START || novel);
}

static void judge(const us_target *focus, const us_intent *view, bool novel, uint64_t run,
                  const us_finding_sink *sink, void *data)
{
    us_plugin_comparison *comparison = data;
    comparison->host_in_front &= run % US_BURST_RUNS != 1; /* each burst starts with a new host */
    if (!view->action && !view->data && !view->type)
        return;
    us_intent *intent = us_intent_clone_filter(view);
    inquiry q = {.comparison = comparison, .focus = focus};
    for (q.question = questions; q.question < questions + US_COUNT(questions); q.question++) {
        if (!applies(comparison, q.question, focus, novel))
            continue;
        if (diverges(&q, intent)) {
            report(&q, intent, run, sink);
            break;
        }
        if (comparison->watched->fault.place) {
            const us_reproduction reproduction = {focus->component,
                                                  q.question->in_host ? comparison->front : NULL,
                                                  q.question->verb,
                                                  intent,
                                                  NULL,
                                                  run};
            us_intent_free(us_reproduce_and_report(comparison->watched, &reproduction, sink));
            comparison->host_in_front = false;
            break;
        }
    }
    us_strings_free(&q.system);
    us_strings_free(&q.plugin);
    us_intent_free(intent);
}

us_plugin_comparison *us_plugin_comparison_new(us_watched_device *watched, us_explorer *explorer)
{
    us_plugin_comparison *comparison = US_NEW(us_plugin_comparison);
    *comparison = (us_plugin_comparison){.watched = watched,
                                         .explorer = explorer,
                                         .with_guests = us_subject_with_guests(watched->subject),
                                         .host = us_find_host(watched->subject)};
    comparison->front = comparison->host ? us_front_line(watched->subject, comparison->host) : NULL;
    US_EACH(installed, comparison->with_guests->world->installed) {
        US_EACH(component, (*installed)->package->components) {
            if (component->kind != US_PROVIDER)
                us_map_put(&comparison->components[component->kind], component->flat_name, component);
        }
    }
    /* A host knows its guests, whatever its <queries> say. */
    for (size_t i = 0; comparison->host && i < watched->subject->guests.count; i++) {
        us_world *world = comparison->with_guests->world;
        const us_installed *guest = us_world_find(world, watched->subject->guests.items[i]->name);
        if (guest)
            us_world_make_visible(world, us_world_find(world, comparison->host->name)->uid, guest->package);
    }
    US_EACH(target, comparison->with_guests->targets)
        US_PUSH(explorer->targets, target);
    explorer->oracle = judge;
    explorer->oracle_data = comparison;
    return comparison;
}

void us_plugin_comparison_survey(us_plugin_comparison *comparison, const us_finding_sink *sink,
                                 us_is_over is_over, void *data)
{
    us_watched_device_boot(comparison->watched); /* so that a plugin that does not compile is noticed */
    US_EACH(target, comparison->explorer->targets) {
        for (size_t i = 0; i < (*target)->seeds.count && !is_over(data); i++)
            judge(*target, (*target)->seeds.items[i], true, 0, sink, comparison);
    }
}

void us_plugin_comparison_free(us_plugin_comparison *comparison)
{
    if (!comparison)
        return;
    for (size_t kind = 0; kind < US_PROVIDER; kind++)
        us_map_free(&comparison->components[kind]);
    us_subject_free(comparison->with_guests);
    us_free(comparison->front);
    us_free(comparison);
}
