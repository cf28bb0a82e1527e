#include "os/process/level.h"

#include "content/intent.h"

static const us_profile *chosen, *fallback;

const us_profile *us_process_profile(void)
{
    return chosen ? chosen : fallback ? fallback : us_profile_find(US_DEFAULT_API);
}

void us_process_set_profile(const us_profile *profile)
{
    chosen = profile;
}

void us_process_set_fallback_profile(const us_profile *profile)
{
    fallback = profile;
}

/* The public functions that read a URI and take no level. */

us_uri *us_uri_parse(const char *text)
{
    return us_uri_parse_on(us_process_profile(), text);
}

void us_intent_set_data(us_intent *intent, const char *uri)
{
    us_intent_set_data_and_type(intent, uri, NULL);
}

void us_intent_set_data_and_type(us_intent *intent, const char *uri, const char *type)
{
    us_intent_take_data_and_type(intent, us_uri_parse(uri), type);
}

us_intent *us_intent_parse_uri(const char *text, us_exception **error)
{
    return us_intent_parse_uri_on(us_process_profile(), text, false, error);
}

us_intent *us_intent_parse_args(const char *const *words, const us_intent_option *options,
                                us_exception **error)
{
    return us_intent_parse_args_on(us_process_profile(), words, options, error);
}
