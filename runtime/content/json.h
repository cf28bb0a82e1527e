/* The JSON shapes of docs/resolution.md. Unset keys are left out. A reader gives NULL on failure. */
#ifndef US_CONTENT_JSON_H
#define US_CONTENT_JSON_H

#include "base/json.h"
#include "base/profile.h"

#include <understudy/filter.h>

json_t *us_uri_to_json(const us_uri *uri);

json_t *us_intent_to_json(const us_intent *intent);
us_intent *us_intent_from_json(const us_profile *profile, const json_t *object, us_exception **error);

/* A binder is written by its type alone, and read back as null. */
json_t *us_bundle_to_json(const us_bundle *bundle);
us_bundle *us_bundle_from_json(const us_profile *profile, const json_t *object, us_exception **error);

json_t *us_filter_to_json(const us_filter *filter);
us_filter *us_filter_from_json(const json_t *object, us_exception **error);

/* The intent in each of its spellings: a line of `understudy intent --batch`. */
json_t *us_intent_spellings(const us_profile *profile, const us_intent *intent);

/* The intent of a batch line, which has "intent", "args" or "text". */
us_intent *us_intent_from_request(const us_profile *profile, const json_t *request, us_exception **error);

#endif
