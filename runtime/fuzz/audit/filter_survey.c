#include "fuzz/audit/filter_survey.h"

#include "fuzz/audit/pitfalls.h"
#include "fuzz/mutate/minimise.h"

static char *filter_identity(const us_target *target)
{
    return us_format("filter %d %s %zu", target->component->kind, target->component->flat_name,
                     target->index);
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
    const bool lacks_default = filter && component->kind == US_ACTIVITY && !finding->default_only;
    const char *how = !filter         ? ", by its name alone"
                      : browsable     ? ", browsable"
                      : lacks_default ? ", without DEFAULT"
                                      : "";
    if (!component->exported)
        us_finding_describe(finding, "private", US_RANK_COMMONPLACE + 1,
                            us_format("%s that is not exported%s", kind, how));
    else if (permission)
        us_finding_describe(finding, "guarded", US_RANK_COMMONPLACE,
                            us_format("exported %s%s, guarded by %s", kind, how, permission));
    else
        us_finding_describe(finding, browsable ? "browsable" : "open", !browsable + lacks_default,
                            us_format("exported %s%s", kind, how));
}

bool us_survey_witness(us_subject *subject, const us_target *target, const us_intent *intent, uint64_t run,
                       const us_finding_sink *sink)
{
    if (!us_subject_reaches(subject, target, intent))
        return false;
    char *identity = filter_identity(target);
    if (us_findings_has(sink->known, identity)) {
        us_free(identity);
        return true;
    }
    us_intent *witness = us_intent_copy(intent);
    us_minimise_reach(subject, target->component->kind, witness, target->default_only, target->filter,
                      run > 0);
    us_finding *finding = us_finding_about_target(subject, US_FINDING_REACHABLE, target, identity);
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
    us_finding *finding = us_finding_about_target(
        subject, dead ? US_FINDING_DEAD_FILTER : US_FINDING_UNREACHED, target, filter_identity(target));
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
            us_report_pitfalls(subject, target, sink);
    }
    US_EACH(package, subject->installed) {
        US_EACH(component, (*package)->components)
            survey_by_name(subject, component, sink);
    }
}
