#include "resolve/links.h"

#include "resolve/inside.h"

#include <ctype.h>

enum { FIRST_TARGET_WITH_STRICT_VERIFICATION = 31 };

static bool is_web_scheme(const char *scheme)
{
    return us_streq(scheme, "https") || us_streq(scheme, "http");
}

bool us_intent_is_web_link(const us_intent *intent)
{
    return is_web_scheme(us_uri_scheme(intent->data));
}

/* 0 unless the filter takes links from a browser. */
static size_t web_scheme_count(const us_filter *filter)
{
    size_t count = 0;
    US_EACH(scheme, filter->schemes)
        count += is_web_scheme(*scheme);
    return count && us_filter_has_action(filter, US_ACTION_VIEW) &&
                   us_filter_has_category(filter, US_CATEGORY_BROWSABLE)
               ? count
               : 0;
}

bool us_filter_is_browser(const us_filter *filter)
{
    return filter && (us_filter_has_category(filter, US_CATEGORY_APP_BROWSER) ||
                      (!filter->authorities.count && web_scheme_count(filter)));
}

void us_world_approve_host(us_world *world, us_installed *installed, const char *host)
{
    US_PUSH(installed->approved_hosts, us_host_fold(host));
    installed->approval = ++world->inside->last_approval;
}

static bool asks_for_verification(const us_filter_entry *entry, bool strict)
{
    const us_filter *filter = entry->filter;
    return filter->auto_verify && filter->authorities.count && filter->schemes.count &&
           web_scheme_count(filter) == filter->schemes.count && (entry->is_default || !strict);
}

bool us_world_verify_links(us_world *world, us_installed *installed)
{
    const bool strict = world->profile->approves_links_by_host &&
                        installed->package->target_sdk >= FIRST_TARGET_WITH_STRICT_VERIFICATION;
    bool asked = false;
    US_EACH(entry, installed->entries)
        asked = asked || asks_for_verification(entry, strict);
    US_EACH(entry, installed->entries) {
        if (!asked || !(strict ? asks_for_verification(entry, true) : web_scheme_count(entry->filter) > 0))
            continue;
        US_EACH(authority, entry->filter->authorities)
            us_world_approve_host(world, installed, authority->host);
    }
    return asked;
}

void us_world_set_default_browser(us_world *world, const char *package)
{
    us_set_string(&world->inside->default_browser, package);
}

/* Two or more labels, of which the last is a top-level domain or ends an IPv4 address. */
static bool is_domain_name(const char *host)
{
    const char *last_dot = host ? strrchr(host, '.') : NULL;
    if (!last_dot || host[0] == '.' || !last_dot[1] || strstr(host, ".."))
        return false;
    size_t dots = 0;
    for (const char *at = host; *at; at++) {
        dots += *at == '.';
        if ((unsigned char)*at < 0x80 && !isalnum((unsigned char)*at) && !strchr(".-_", *at))
            return false;
    }
    if (!host[strspn(host, "0123456789.")])
        return dots == 3;
    return us_starts_with(last_dot, ".xn--") || (last_dot[2] && !strpbrk(last_dot, "0123456789-_"));
}

static bool needs_approval(const us_query *query, const us_intent *intent)
{
    const bool lists_default = us_intent_has_category(intent, US_CATEGORY_DEFAULT);
    const size_t expected = (size_t)lists_default + us_intent_has_category(intent, US_CATEGORY_BROWSABLE);
    return query->world->profile->approves_links_by_host && us_streq(intent->action, US_ACTION_VIEW) &&
           is_domain_name(us_uri_host(intent->data)) && intent->categories.count == expected &&
           (lists_default || (query->flags & US_QUERY_DEFAULT_ONLY));
}

static bool approved_for(const us_installed *installed, const char *host)
{
    char *folded = installed->approved_hosts.count ? us_host_fold(host) : NULL;
    bool approved = false;
    US_EACH(known, installed->approved_hosts)
        approved = approved || (**known == '*' ? us_ends_with(folded, *known + 1) : us_streq(folded, *known));
    us_free(folded);
    return approved;
}

/* Of the approved ones, the last activity of the package that was installed last. */
static const us_match *approved_activity(const us_matches *matches, const char *host)
{
    const us_match *latest = NULL;
    US_EACH(match, *matches) {
        if (!us_filter_is_browser(match->filter) && approved_for(match->owner, host) &&
            (!latest || (uint32_t)match->position > (uint32_t)latest->position))
            latest = match;
    }
    return latest;
}

static bool is_approved_app(const us_query *query, const us_intent *intent, const us_match *match)
{
    (void)query;
    (void)intent;
    return match->owner->approval && !us_filter_is_browser(match->filter);
}

static bool keep_approved(const us_query *query, const us_intent *intent, us_matches *matches)
{
    if (query->world->profile->approves_links_by_host) {
        const us_match *approved =
            needs_approval(query, intent) ? approved_activity(matches, intent->data->host) : NULL;
        if (approved) {
            matches->items[0] = *approved;
            matches->count = 1;
        }
        return approved;
    }
    bool any = false;
    US_EACH(match, *matches)
        any = any || is_approved_app(query, intent, match);
    if (!any)
        return false;
    us_matches_keep(matches, query, intent, is_approved_app);
    US_EACH(match, *matches)
        match->preferred_order = (int32_t)match->owner->approval;
    us_intent_resolver_table.sortResults(matches);
    return true;
}

/* NULL if there is none, or if another browser has a higher priority. The matches are sorted by that. */
static const us_component *default_browser(const us_query *query, const us_matches *matches)
{
    const us_match *highest = NULL;
    US_EACH(match, *matches) {
        if (!us_filter_is_browser(match->filter))
            continue;
        highest = highest ? highest : match;
        if (us_streq(match->component->package->name, query->world->inside->default_browser))
            return match->priority == highest->priority && !(query->flags & US_QUERY_ALL) ? match->component
                                                                                          : NULL;
    }
    return NULL;
}

void us_package_manager_service_filterCandidatesWithDomainPreferredActivitiesLPr(const us_query *query,
                                                                                 const us_intent *intent,
                                                                                 us_matches *matches)
{
    if (keep_approved(query, intent, matches))
        return;
    const bool keeps_apps = !needs_approval(query, intent);
    const us_component *browser = default_browser(query, matches);
    size_t kept = 0;
    US_EACH(match, *matches) {
        if (us_filter_is_browser(match->filter) ? !browser || match->component == browser : keeps_apps)
            matches->items[kept++] = *match;
    }
    if (kept)
        matches->count = kept;
}
