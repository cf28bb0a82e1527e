/* Which filters Android's own index tries for an intent. It misses some that would match. */
#include "resolve/index.h"
#include "resolve/query.h"

static int32_t type_list_of(const us_filter *filter, const char *action, const char *type)
{
    const size_t base = strcspn(type, "/");
    if (!base || !type[base])
        return US_NO_LIST;
    if (base == 1 && type[0] == '*')
        return action && filter->types.count && us_strings_contain(&filter->actions, action) ? US_FIRST_LIST
                                                                                             : US_NO_LIST;
    int32_t list = US_NO_LIST;
    US_EACH(declared, filter->types) {
        const bool same_base = strncmp(*declared, type, base + 1) == 0;
        if (same_base && us_type_takes_any_subtype(*declared))
            list = US_BASE_WILDCARD_LIST;
        else if (same_base && (us_type_takes_any_subtype(type) || us_streq(*declared, type)))
            return US_FIRST_LIST;
        else if (list == US_NO_LIST && us_streq(*declared, "*/*"))
            list = US_FULL_WILDCARD_LIST;
    }
    return list;
}

int32_t us_index_list_of(const us_filter *filter, const us_intent *intent, const char *type)
{
    const int32_t list = type ? type_list_of(filter, intent->action, type) : US_NO_LIST;
    const char *scheme = us_uri_scheme(intent->data);
    if (list != US_NO_LIST)
        return list;
    if (scheme)
        return us_strings_contain(&filter->schemes, scheme) ? US_SCHEME_LIST : US_NO_LIST;
    const bool dataless = !type && !filter->schemes.count && !filter->types.count;
    return dataless && intent->action && us_strings_contain(&filter->actions, intent->action) ? US_FIRST_LIST
                                                                                              : US_NO_LIST;
}
