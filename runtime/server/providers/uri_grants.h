/* URI permissions: one app lets another at a URI that its own permissions would not reach. */
#ifndef US_SERVER_PROVIDERS_URI_GRANTS_H
#define US_SERVER_PROVIDERS_URI_GRANTS_H

#include "server/processes/process.h"

/* False with a SecurityException if the caller may not give what the intent's flags would grant. */
bool us_grants_check_intent(int32_t calling_uid, const us_intent *intent, const us_package *target);

/* The grants last until us_grants_release() for `owner`. */
void us_grants_give_intent(int32_t calling_uid, const us_intent *intent, const us_package *target,
                           const void *owner);
void us_grants_release(const void *owner);
bool us_grants_cover_provider(int32_t uid, const us_component *provider);
bool us_uid_may_use_uri(int32_t uid, const us_component *provider, const us_uri *uri, uint32_t mode);
size_t us_grants_dump(const char *package); /* gives how many it printed */

#endif
