#include "resolve/provider_access.h"

#include "base/utf8.h"
#include "content/pattern.h"

#include <understudy/resolver.h>

static bool covers(const us_path_rule *rule, const us_uri *uri)
{
    us_pattern pattern;
    if (!us_pattern_init(&pattern, rule->path, (us_pattern_kind)rule->kind, NULL))
        return false;
    const bool matches = us_pattern_matches(&pattern, us_uri_path(uri));
    us_pattern_release(&pattern);
    return matches;
}

bool us_provider_admits(const us_component *provider, const us_uri *uri, bool writing, int32_t uid,
                        bool (*holds)(int32_t uid, const char *permission), const char **missing)
{
    *missing = NULL;
    if (!provider->exported)
        return false;
    *missing = writing ? provider->write_permission : provider->read_permission;
    if (*missing && holds(uid, *missing))
        return true;
    US_EACH(rule, provider->path_permissions) {
        const char *permission = writing ? rule->write_permission : rule->read_permission;
        if (!permission || !covers(rule, uri))
            continue;
        if (holds(uid, permission))
            return true;
        *missing = permission;
    }
    return !*missing;
}

bool us_provider_allows_grant(const us_component *provider, const us_uri *uri)
{
    US_EACH(rule, provider->uri_grants) {
        if (covers(rule, uri))
            return true;
    }
    return provider->grant_uri_permissions && !provider->uri_grants.count;
}

static int32_t tie_breaker(const us_component *info)
{
    return (int32_t)((uint32_t)us_java_hash(info->package->name) + (uint32_t)us_java_hash(info->name));
}

/* The platform walks a hash map of component names, forwards or backwards, and then sorts by initOrder. */
bool us_provider_installs_before(const us_component *left, const us_component *right)
{
    if (left->init_order != right->init_order)
        return left->init_order > right->init_order;
    return left->package->profile->provider_ties_fall ? tie_breaker(left) > tie_breaker(right)
                                                      : tie_breaker(left) < tie_breaker(right);
}
