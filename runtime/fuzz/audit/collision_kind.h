/* What a collision is about, which decides how much it matters. */
#ifndef US_FUZZ_AUDIT_COLLISION_KIND_H
#define US_FUZZ_AUDIT_COLLISION_KIND_H

#include "fuzz/audit/subject.h"

/* Whether two filters that share this scheme (NULL: this action and no data) would be worth a look. */
bool us_collision_is_notable(const us_filter *left, const us_filter *right, const char *action,
                             const char *scheme, bool counts_any_host);

/* Such a filter has host="*" and a path, so it contests a few links of every other app. */
bool us_takes_some_links_of_any_host(const us_filter *filter);

/* The finding for an intent on which two filters meet. With a NULL `identity` it is made from the result. */
us_finding *us_collision_new(us_subject *subject, const us_match *left, const us_match *right,
                             const us_intent *intent, const char *identity);

bool us_scheme_is_web(const char *scheme);

#endif
