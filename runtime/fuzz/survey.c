#include "fuzz/survey.h"

#include "fuzz/minimise.h"
#include "resolve/traps.h"

static char *filter_identity(const us_target *target)
{
    return us_format("filter %d %s %zu", target->component->kind, target->component->flat_name,
                     target->index);
}

/* Takes over `identity`. */
static us_finding *about_target(const us_subject *subject, us_finding_kind kind, const us_target *target,
                                char *identity)
{
    us_finding *finding = us_finding_new(kind, identity, target->component, target->filter);
    finding->api = subject->profile->api;
    json_object_set_new(finding->details, "filter", json_integer((json_int_t)target->index));
    us_free(identity);
    return finding;
}

/* The less it takes to use a way in, the higher it ranks. */
static void describe_way_in(us_finding *finding, const us_component *component, const us_filter *filter)
{
    const char *kind = us_component_kind_name(component->kind), *permission = component->permission;
    const bool browsable =
        filter && finding->default_only && us_filter_has_category(filter, US_CATEGORY_BROWSABLE);
    json_object_update_new(finding->details,
                           json_pack("{sb sb so}", "exported", component->exported, "browsable", browsable,
                                     "permission", us_json_string(permission)));
    const char *how = !filter ? ", by its name alone" : browsable ? ", browsable" : "";
    if (!component->exported)
        us_finding_describe(finding, "private", US_RANK_COMMONPLACE + 1,
                            us_format("%s that is not exported%s", kind, how));
    else if (permission)
        us_finding_describe(finding, "guarded", US_RANK_COMMONPLACE,
                            us_format("exported %s%s, guarded by %s", kind, how, permission));
    else
        us_finding_describe(finding, browsable ? "browsable" : "open", !browsable,
                            us_format("exported %s%s", kind, how));
}

static bool reaches(us_subject *subject, const us_target *target, const us_intent *intent)
{
    return us_filter_match(target->filter, intent) >= 0 &&
           us_matches_hold(us_subject_query(subject, target->component->kind, intent, target->default_only),
                           target->component);
}

bool us_survey_witness(us_subject *subject, const us_target *target, const us_intent *intent, uint64_t run,
                       const us_finding_sink *sink)
{
    if (!reaches(subject, target, intent))
        return false;
    char *identity = filter_identity(target);
    if (us_findings_has(sink->known, identity)) {
        us_free(identity);
        return true;
    }
    us_intent *witness = us_intent_copy(intent);
    us_minimise_reach(subject, target->component->kind, witness, target->default_only, target->filter,
                      run > 0);
    us_finding *finding = about_target(subject, US_FINDING_REACHABLE, target, identity);
    finding->run = run;
    us_subject_attest(subject, finding, witness, target->default_only);
    describe_way_in(finding, target->component, target->filter);
    sink->take(finding, sink->data);
    us_intent_free(witness);
    return true;
}

/* Android's index misses some filters, such as one without an action, until the intent names the package. */
static bool try_seeds(us_subject *subject, const us_target *target, const us_finding_sink *sink)
{
    US_EACH(seed, target->seeds) {
        if (us_survey_witness(subject, target, *seed, 0, sink))
            return true;
    }
    us_intent aimed = *target->seeds.items[0];
    aimed.package = (char *)target->component->package->name;
    return us_survey_witness(subject, target, &aimed, 0, sink);
}

static void report_no_way_in(const us_subject *subject, const us_target *target, const us_finding_sink *sink)
{
    const bool dead = target->solvability == US_IMPOSSIBLE;
    us_finding *finding = about_target(subject, dead ? US_FINDING_DEAD_FILTER : US_FINDING_UNREACHED, target,
                                       filter_identity(target));
    if (dead)
        us_finding_describe(finding, "proved", 0, us_dead_filter_reason(target->filter));
    else if (!us_world_is_enabled(subject->world, target->component))
        us_finding_describe(
            finding, "disabled", US_RANK_COMMONPLACE,
            us_strdup("the manifest disables the component, so nothing reaches it until the app "
                      "enables it"));
    else
        us_finding_describe(finding, "undecided", 0,
                            us_strdup("the search found no intent for it, and no proof that there is none"));
    sink->take(finding, sink->data);
}

/* Takes over `reason`. A component is told of each trap once. */
static void report_pitfall(const us_subject *subject, const us_target *target, const char *topic,
                           int32_t rank, char *reason, const us_finding_sink *sink)
{
    const us_component *component = target->component;
    us_finding *finding =
        about_target(subject, US_FINDING_PITFALL, target,
                     us_format("pitfall %d %s %s", component->kind, component->flat_name, topic));
    us_finding_describe(finding, topic, rank, reason);
    sink->take(finding, sink->data);
}

/* Apps often live with these knowingly. */
static bool is_often_meant(us_trap trap)
{
    return trap == US_TRAP_PRIORITY_CAPPED;
}

static void report_pitfalls(const us_subject *subject, const us_target *target, const us_finding_sink *sink)
{
    const us_filter *filter = target->filter;
    us_pitfalls pitfalls = {0};
    us_filter_pitfalls(filter, target->component->kind, &pitfalls);
    US_EACH(pitfall, pitfalls) {
        const char *advice = us_trap_advice(pitfall->trap);
        report_pitfall(
            subject, target, us_trap_name(pitfall->trap),
            is_often_meant(pitfall->trap) ? US_RANK_COMMONPLACE : 1,
            pitfall->subject ? us_format("\"%s\": %s", pitfall->subject, advice) : us_strdup(advice), sink);
    }
    US_EACH(path, filter->paths) {
        bool told = !filter->schemes.count || !filter->authorities.count;
        US_EACH(pitfall, pitfalls)
            told |= us_streq(pitfall->subject, path->text);
        if (!told && us_path_is_dead(subject->profile, path))
            report_pitfall(subject, target, "dead-path", 0, us_dead_pattern_reason(path, "path"), sink);
    }
    US_VECTOR_FREE(pitfalls);
}

/* An exported component needs no filter to be a way in. */
static void survey_by_name(us_subject *subject, const us_component *component, const us_finding_sink *sink)
{
    if (component->kind == US_PROVIDER || component->filters.count || !component->exported ||
        !us_world_is_enabled(subject->world, component))
        return;
    char *identity = us_format("name %d %s", component->kind, component->flat_name);
    us_intent *intent = us_intent_new_explicit(component->package->name, component->name);
    us_finding *finding = us_finding_new(US_FINDING_REACHABLE, identity, component, NULL);
    us_subject_attest(subject, finding, intent, component->kind == US_ACTIVITY);
    describe_way_in(finding, component, NULL);
    sink->take(finding, sink->data);
    us_intent_free(intent);
    us_free(identity);
}

void us_survey_filters(us_subject *subject, const us_finding_sink *sink)
{
    US_EACH(target, subject->targets) {
        target->reached = try_seeds(subject, target, sink);
        if (!target->reached)
            report_no_way_in(subject, target, sink);
        if (target->solvability != US_IMPOSSIBLE)
            report_pitfalls(subject, target, sink);
    }
    US_EACH(package, subject->installed) {
        US_EACH(component, (*package)->components)
            survey_by_name(subject, component, sink);
    }
}
