/* Preferred activities: what "Always" in the chooser records, and when it holds. */
#include "base/held.h"
#include "resolve/inside.h"
#include "resolve/links.h"

static void remove_preference(us_world_inside *inside, size_t index)
{
    us_preference *preference = &inside->preferences.items[index];
    us_filter_free(preference->filter);
    us_free(preference->chosen);
    us_strings_free(&preference->candidates);
    US_REMOVE_AT(inside->preferences, index);
}

void us_world_clear_preferred(us_world *world, const char *package)
{
    us_world_inside *inside = world->inside;
    for (size_t i = inside->preferences.count; i-- > 0;) {
        const char *chosen = inside->preferences.items[i].chosen;
        if (!package || (us_starts_with(chosen, package) && chosen[strlen(package)] == '/'))
            remove_preference(inside, i);
    }
    if (!package || us_streq(package, inside->default_browser))
        us_world_set_default_browser(world, NULL);
}

static int32_t best_category(const us_matches *matches)
{
    int32_t best = 0;
    US_EACH(match, *matches)
        best = match->code > best ? match->code : best;
    return best & US_MATCH_CATEGORY_MASK;
}

static bool candidates_unchanged(const us_profile *profile, const us_preference *preference,
                                 const us_matches *matches)
{
    US_EACH(match, *matches) {
        if (!us_strings_contain(&preference->candidates, match->component->flat_name))
            return false;
    }
    return matches->count == preference->candidates.count || profile->preference_outlives_a_candidate;
}

static const us_component *find_candidate(const us_matches *matches, const char *flat_name)
{
    US_EACH(match, *matches) {
        if (us_streq(match->component->flat_name, flat_name))
            return match->component;
    }
    return NULL;
}

const us_component *us_package_manager_service_findPreferredActivity(const us_query *query,
                                                                     const us_intent *intent,
                                                                     const us_matches *matches)
{
    us_world *world = query->world;
    const char *type = us_query_type(query);
    intent = intent->selector ? intent->selector : intent;
    for (size_t i = world->inside->preferences.count; i-- > 0;) {
        const us_preference *preference = &world->inside->preferences.items[i];
        const us_component *chosen = find_candidate(matches, preference->chosen);
        if (!chosen || preference->match_category != best_category(matches) ||
            us_match_registered(preference->filter, intent, type) < 0)
            continue;
        if (candidates_unchanged(world->profile, preference, matches))
            return chosen;
        char *printed = us_intent_to_string(intent);
        us_world_warn(world, "Result set changed, dropping preferred activity for %s type %s", printed,
                      us_or_null(type));
        us_free(printed);
        remove_preference(world->inside, i);
        break;
    }
    return NULL;
}

static const us_pattern *first_matching(const us_patterns *patterns, const char *text)
{
    US_EACH(pattern, *patterns) {
        if (us_pattern_matches(pattern, text))
            return pattern;
    }
    return NULL;
}

/* The preference is as narrow as the parts of the chosen activity's filter that took the URI. */
static void add_uri_parts(us_filter *filter, const us_filter *chosen, const us_uri *uri)
{
    const us_pattern *ssp = first_matching(&chosen->ssps, uri->ssp);
    const us_pattern *path = first_matching(&chosen->paths, uri->path);
    us_filter_add_scheme(filter, uri->scheme);
    if (ssp)
        us_filter_add_ssp(filter, ssp->text, ssp->kind, NULL);
    if (path)
        us_filter_add_path(filter, path->text, path->kind, NULL);
    US_EACH(authority, chosen->authorities) {
        if (us_authority_takes_host(authority, uri->host) &&
            (authority->port < 0 || authority->port == uri->port)) {
            us_filter_add_authority(filter, authority->host, authority->port);
            break;
        }
    }
}

static us_filter *filter_for(const us_intent *intent, const char *type, const us_match *chosen)
{
    us_filter *filter = us_filter_new(intent->action);
    US_EACH(category, intent->categories)
        us_filter_add_category(filter, *category);
    us_filter_add_category(filter, US_CATEGORY_DEFAULT);
    us_filter_add_type(filter, type, NULL);
    const char *scheme = us_uri_scheme(intent->data);
    if (scheme && chosen->filter && !(type && us_scheme_is_local(scheme)))
        add_uri_parts(filter, chosen->filter, intent->data);
    return filter;
}

static void remember_link_choice(us_world *world, const us_intent *intent, const us_match *chosen)
{
    const char *package = chosen->component->package->name;
    if (us_filter_is_browser(chosen->filter)) {
        if (!world->inside->default_browser)
            us_world_set_default_browser(world, package);
    } else if (!world->profile->approves_links_by_host && us_intent_is_web_link(intent) &&
               us_streq(intent->action, US_ACTION_VIEW) &&
               us_intent_has_category(intent, US_CATEGORY_BROWSABLE)) {
        us_world_approve_host(world, us_world_find(world, package), "*");
    }
}

bool us_world_set_chosen(const us_query *query, const us_component *activity, bool always)
{
    us_resolution resolution;
    us_query start = *query;
    start.for_start = true;
    us_world_choose(&start, &resolution);
    const us_match *chosen = us_matches_find(&resolution.candidates, activity);
    if (chosen && always) {
        const us_intent *intent = us_intent_to_resolve(query->intent);
        us_preference preference = {.filter = filter_for(intent, us_query_type(query), chosen),
                                    .match_category = best_category(&resolution.candidates),
                                    .chosen = us_strdup(activity->flat_name)};
        US_EACH(match, resolution.candidates)
            US_PUSH(preference.candidates, us_strdup(match->component->flat_name));
        US_PUSH(query->world->inside->preferences, preference);
        remember_link_choice(query->world, intent, chosen);
    }
    const bool is_candidate = chosen;
    us_resolution_release(&resolution);
    return is_candidate;
}
