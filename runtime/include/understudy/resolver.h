/* The steps of intent resolution. They run in system_server, where a plugin can change each of them. */
#ifndef UNDERSTUDY_RESOLVER_H
#define UNDERSTUDY_RESOLVER_H

#include <understudy/filter.h>
#include <understudy/package.h>
#include <understudy/table.h>

typedef struct us_query us_query;         /* who asks, for what kind of component, with which flags */
typedef struct us_matches us_matches;     /* List<ResolveInfo> */
typedef struct us_installed us_installed; /* an installed package's state */

us_component_kind us_query_kind(const us_query *query);
const char *us_query_type(const us_query *query); /* the resolved type, or NULL */
int32_t us_query_flags(const us_query *query);    /* PackageManager.MATCH_* */
int32_t us_query_caller_uid(const us_query *query);
const us_package *us_query_find_package(const us_query *query, const char *name); /* NULL unless installed */

size_t us_matches_count(const us_matches *matches);
const us_component *us_matches_component(const us_matches *matches, size_t index); /* NULL past the end */
const us_filter *us_matches_filter(const us_matches *matches, size_t index);       /* NULL if it was named */
void us_matches_remove(us_matches *matches, size_t index);

/* Appends a component of an installed package, as an explicit intent would find it. False for any other. */
bool us_matches_add(us_matches *matches, const us_query *query, const us_component *component);

/* What an intent would reach if `package` were the only one installed: its best match, or NULL. */
const us_component *us_package_resolve(const us_package *package, us_component_kind kind,
                                       const us_intent *intent);

/* The same, for every match: the one at `index` in the package manager's order, or NULL past the end. */
const us_component *us_package_query(const us_package *package, us_component_kind kind,
                                     const us_intent *intent, size_t index);

/* The order in which a process installs its providers: by initOrder, and then as this level breaks ties. */
bool us_provider_installs_before(const us_component *left, const us_component *right);

/* clang-format off */

/* PackageManagerService. A query fills `matches`, which comes empty. */
#define US_RESOLVER_METHODS(M) \
    M(US_ALL, void, queryIntentActivitiesInternal, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_ALL, void, queryIntentServicesInternal, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_ALL, void, queryIntentReceiversInternal, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_ALL, void, queryIntentContentProvidersInternal, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_ALL, bool, isEnabledAndMatches, (const us_installed *state, const us_component *component, int32_t flags)) \
    M(US_SINCE(30), bool, shouldFilterApplication, (const us_query *query, const us_package *package)) \
    M(US_LEVELS(33, 33), void, applyEnforceIntentFilterMatching, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_SINCE(34), void, filterNonExportedComponents, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_ALL, void, filterCandidatesWithDomainPreferredActivitiesLPr, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    /* Both give one of the matches. With NULL, the user is asked. */ \
    M(US_ALL, const us_component *, chooseBestActivity, (const us_query *query, const us_intent *intent, const us_matches *matches)) \
    M(US_ALL, const us_component *, findPreferredActivity, (const us_query *query, const us_intent *intent, const us_matches *matches))
US_DECLARE_TABLE(resolver, US_RESOLVER_METHODS);

/* IntentResolver: over all packages, and over the one that the intent names. */
#define US_INTENT_RESOLVER_METHODS(M) \
    M(US_ALL, void, queryIntent, (const us_query *query, const us_intent *intent, us_matches *matches)) \
    M(US_ALL, void, queryIntentFromList, (const us_query *query, const us_intent *intent, const us_package *package, us_matches *matches)) \
    M(US_ALL, void, sortResults, (us_matches *matches))
US_DECLARE_TABLE(intent_resolver, US_INTENT_RESOLVER_METHODS);

/* IntentFilter. While it is hooked, it sees every filter that Android would try. */
#define US_INTENT_FILTER_METHODS(M) \
    M(US_ALL, int32_t, match, (const us_filter *filter, const us_intent *intent, const char *resolved_type_or_null))
US_DECLARE_TABLE(intent_filter, US_INTENT_FILTER_METHODS);

/* ActivityManager: whether the caller of a start or a broadcast may reach the component that was found. */
#define US_COMPONENT_ACCESS_METHODS(M) \
    M(US_ALL, bool, checkComponentPermission, (const us_query *query, const us_component *component, const char *permission_or_null))
US_DECLARE_TABLE(component_access, US_COMPONENT_ACCESS_METHODS);

/* clang-format on */

#endif
