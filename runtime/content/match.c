/* IntentFilter.match. */
#include "base/utf8.h"
#include "content/filter.h"
#include "content/java.h"

#include <utf8proc.h>

const char *us_match_step_name(us_match_step step)
{
    static const char *const names[] = {"action", "scheme", "ssp",      "host",   "port",
                                        "path",   "type",   "category", "matched"};
    return names[step];
}

static bool is_ascii(const char *text, size_t length)
{
    unsigned char bits = 0;
    for (size_t i = 0; i < length; i++)
        bits |= (unsigned char)text[i];
    return bits < 0x80;
}

char *us_host_fold(const char *host)
{
    const size_t length = strlen(host);
    if (is_ascii(host, length)) {
        char *folded = us_strndup(host, length);
        for (size_t i = 0; i < length; i++)
            folded[i] = (char)(host[i] >= 'A' && host[i] <= 'Z' ? host[i] - 'A' + 'a' : host[i]);
        return folded;
    }
    us_text folded = {0};
    while (*host) {
        const int32_t code_point = us_utf8_next(&host);
        us_text_add_code_point(&folded,
                               code_point < 0 ? code_point : utf8proc_tolower(utf8proc_toupper(code_point)));
    }
    return us_text_take(&folded);
}

static bool takes_folded_host(const us_authority *authority, const char *folded)
{
    return authority->wild ? us_ends_with(folded, authority->folded) : strcmp(folded, authority->folded) == 0;
}

bool us_authority_takes_host(const us_authority *authority, const char *host)
{
    char *folded = host ? us_host_fold(host) : NULL;
    const bool takes = folded && takes_folded_host(authority, folded);
    us_free(folded);
    return takes;
}

/* Most hosts are folded already. */
const char *us_host_folded(const char *host, char **allocated)
{
    const char *at = host;
    while (*at && (unsigned char)*at < 0x80 && (*at < 'A' || *at > 'Z'))
        at++;
    *allocated = *at ? us_host_fold(host) : NULL;
    return *at ? *allocated : host;
}

static bool is_wildcard_subtype(const char *slash)
{
    return slash[1] == '*' && !slash[2];
}

bool us_type_takes_any_subtype(const char *type)
{
    const char *slash = strchr(type, '/');
    return slash && is_wildcard_subtype(slash);
}

static bool type_takes(const char *declared, const char *type)
{
    const size_t base = strcspn(declared, "/");
    const bool partial = is_wildcard_subtype(declared + base);
    if (partial && base == 1 && declared[0] == '*')
        return true;
    if (strncmp(declared, type, base) != 0)
        return strcmp(type, "*/*") == 0;
    if (partial)
        return type[base] == '/' || !type[base] || strcmp(type, "*/*") == 0;
    return type[base] == '/' &&
           (is_wildcard_subtype(type + base) || strcmp(declared + base, type + base) == 0);
}

bool us_filter_takes_type(const us_filter *filter, const char *type)
{
    for (size_t i = 0; type && i < filter->types.count; i++) {
        if (type_takes(filter->types.items[i], type))
            return true;
    }
    return false;
}

us_strings us_query_pieces(const char *query)
{
    us_strings pieces = query ? us_java_split(query, '&', false) : (us_strings){0};
    if (pieces.count != 1)
        return pieces;
    us_strings_free(&pieces);
    return us_java_split(query, ';', false);
}

bool us_group_part_matches(const us_group_part *part, const us_uri *uri)
{
    if (part->part != US_URI_PART_QUERY)
        return us_pattern_matches(&part->pattern, part->part == US_URI_PART_PATH ? uri->path : uri->fragment);
    us_strings pieces = us_query_pieces(uri->query);
    bool matches = false;
    US_EACH(piece, pieces)
        matches = matches || us_pattern_matches(&part->pattern, *piece);
    us_strings_free(&pieces);
    return matches;
}

bool us_filter_group_matches(const us_filter_group *group, const us_uri *uri)
{
    US_EACH(part, group->parts) {
        if (!us_group_part_matches(part, uri))
            return false;
    }
    return group->parts.count > 0;
}

const us_filter_group *us_filter_deciding_group(const us_filter *filter, const us_uri *uri)
{
    US_EACH(group, filter->groups) {
        if (us_filter_group_matches(group, uri))
            return group;
    }
    return NULL;
}

static int32_t miss(us_match_step *step, us_match_step failed, int32_t code)
{
    *step = failed;
    return code;
}

static int32_t match_authority(const us_filter *filter, const us_uri *uri, us_match_step *step)
{
    int32_t code = miss(step, US_STEP_HOST, US_NO_MATCH_DATA);
    if (!uri || !uri->host)
        return code;
    char *allocated;
    const char *host = us_host_folded(uri->host, &allocated);
    for (size_t i = 0; code < 0 && i < filter->authorities.count; i++) {
        const us_authority *authority = &filter->authorities.items[i];
        if (!takes_folded_host(authority, host))
            continue;
        if (authority->port < 0)
            code = US_MATCH_CATEGORY_HOST;
        else
            code = authority->port == uri->port ? US_MATCH_CATEGORY_PORT
                                                : miss(step, US_STEP_PORT, US_NO_MATCH_DATA);
    }
    us_free(allocated);
    return code;
}

bool us_scheme_is_local(const char *scheme)
{
    return !*scheme || us_streq(scheme, "content") || us_streq(scheme, "file");
}

static int32_t match_uri(const us_filter *filter, const us_uri *uri, us_match_step *step)
{
    const char *scheme = uri && uri->scheme ? uri->scheme : "";
    if (!filter->schemes.count)
        return us_scheme_is_local(scheme) ? US_MATCH_CATEGORY_EMPTY
                                          : miss(step, US_STEP_SCHEME, US_NO_MATCH_DATA);
    if (!us_strings_contain(&filter->schemes, scheme))
        return miss(step, US_STEP_SCHEME, US_NO_MATCH_DATA);
    const bool tries_ssps = uri && filter->ssps.count;
    if (tries_ssps && us_patterns_match(&filter->ssps, uri->ssp))
        return US_MATCH_CATEGORY_SSP;
    if (!filter->authorities.count)
        return tries_ssps ? miss(step, US_STEP_SSP, US_NO_MATCH_DATA) : US_MATCH_CATEGORY_SCHEME;
    const int32_t category = match_authority(filter, uri, step);
    if (category < 0 || (!filter->paths.count && !filter->groups.count))
        return category;
    if (us_patterns_match(&filter->paths, uri->path))
        return US_MATCH_CATEGORY_PATH;
    const us_filter_group *group = us_filter_deciding_group(filter, uri);
    return group && group->allow ? US_MATCH_CATEGORY_PATH : miss(step, US_STEP_PATH, US_NO_MATCH_DATA);
}

int32_t us_filter_match_data(const us_filter *filter, const us_uri *uri, const char *type,
                             us_match_step *step)
{
    if (!filter->schemes.count && !filter->types.count && (uri || type))
        return miss(step, uri ? US_STEP_SCHEME : US_STEP_TYPE, US_NO_MATCH_DATA);
    const int32_t category = match_uri(filter, uri, step);
    if (category < 0)
        return category;
    if (filter->types.count ? !us_filter_takes_type(filter, type) : type != NULL)
        return miss(step, US_STEP_TYPE, US_NO_MATCH_TYPE);
    *step = US_STEP_MATCHED;
    return (type ? US_MATCH_CATEGORY_TYPE : category) + US_MATCH_ADJUSTMENT_NORMAL;
}

int32_t us_filter_match_typed(const us_filter *filter, const us_intent *intent, const char *type,
                              us_match_step *step)
{
    us_match_step unwanted;
    step = step ? step : &unwanted;
    if (intent->action && !us_strings_contain(&filter->actions, intent->action))
        return miss(step, US_STEP_ACTION, US_NO_MATCH_ACTION);
    const int32_t code = us_filter_match_data(filter, intent->data, type, step);
    for (size_t i = 0; code >= 0 && i < intent->categories.count; i++) {
        if (!us_strings_contain(&filter->categories, intent->categories.items[i]))
            return miss(step, US_STEP_CATEGORY, US_NO_MATCH_CATEGORY);
    }
    return code;
}

int32_t us_filter_match(const us_filter *filter, const us_intent *intent)
{
    return us_filter_match_typed(filter, intent, intent->type, NULL);
}
