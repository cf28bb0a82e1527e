/* Which trap, if any, made a filter refuse an intent. Each test asks whether the obvious repair would match.
 */
#include "resolve/traps.h"

#include <ctype.h>
#include <fnmatch.h>
#include <strings.h>

#define TRAP_TEXTS(constant, name, advice) [US_TRAP_##constant] = {name, advice},
static const struct {
    const char *name, *advice;
} texts[US_TRAP_COUNT] = {US_TRAPS(TRAP_TEXTS)};

const char *us_trap_name(us_trap trap)
{
    return texts[trap].name;
}

const char *us_trap_advice(us_trap trap)
{
    return texts[trap].advice;
}

/* ".name" in lower case, without blanks. */
static char *loosened(const char *name)
{
    us_text text = {0};
    us_text_add_char(&text, '.');
    for (name += *name == '.'; *name; name++) {
        if (!isspace((unsigned char)*name))
            us_text_add_char(&text, (char)tolower((unsigned char)*name));
    }
    return us_text_take(&text);
}

/* "ACTION_VIEW" and "Intent.ACTION_VIEW" are the constant's name, not its value. */
static const char *without_constant_prefix(const char *name)
{
    const char *action = strstr(name, "ACTION_");
    const char *category = strstr(name, "CATEGORY_");
    return action ? action + strlen("ACTION_") : category ? category + strlen("CATEGORY_") : name;
}

static us_trap name_trap(const us_strings *declared, const char *name)
{
    char *given = loosened(without_constant_prefix(name));
    bool alike = false;
    US_EACH(each, *declared) {
        char *wanted = loosened(without_constant_prefix(*each));
        alike = alike || us_ends_with(wanted, given) || us_ends_with(given, wanted);
        us_free(wanted);
    }
    us_free(given);
    return alike ? US_TRAP_NAME_SPELLING : US_TRAP_NONE;
}

static us_trap scheme_trap(const us_filter *filter, const us_uri *uri)
{
    const char *scheme = us_uri_scheme(uri);
    if (!filter->schemes.count && filter->authorities.count)
        return US_TRAP_HOST_WITHOUT_SCHEME;
    if (!filter->schemes.count)
        return filter->types.count ? US_TRAP_LOCAL_SCHEMES : US_TRAP_DATA_UNEXPECTED;
    for (size_t i = 0; scheme && i < filter->schemes.count; i++) {
        const char *declared = filter->schemes.items[i];
        if (strcasecmp(declared, scheme) == 0)
            return US_TRAP_SCHEME_CASE;
        if (us_starts_with(declared, scheme) && declared[strlen(scheme)] == ':')
            return US_TRAP_SCHEME_PUNCTUATION;
    }
    if (!uri)
        return US_TRAP_DATA_REQUIRED;
    return scheme && filter->types.count && us_scheme_is_local(scheme) ? US_TRAP_CONTENT_NOT_IMPLIED
                                                                       : US_TRAP_NONE;
}

/* An app's own scheme beside a web one seldom means to share its host and path. */
static us_trap or_merged_data(us_trap trap, const us_filter *filter, const us_uri *uri)
{
    const bool has_web_scheme =
        us_strings_contain(&filter->schemes, "https") || us_strings_contain(&filter->schemes, "http");
    const char *scheme = us_uri_scheme(uri);
    return !trap && has_web_scheme && scheme && !us_starts_with(scheme, "http") ? US_TRAP_MERGED_DATA : trap;
}

static const char *without_www(const char *host)
{
    return us_starts_with(host, "www.") ? host + strlen("www.") : host;
}

static us_trap authority_trap(const us_authority *authority, const char *host)
{
    const char *declared = authority->folded;
    if (strpbrk(declared, "/:") && *host && strstr(declared, host))
        return US_TRAP_HOST_PUNCTUATION;
    if ((authority->wild && *declared == '.' && us_streq(declared + 1, host)) ||
        (strchr(declared, '*') && fnmatch(authority->host, host, FNM_CASEFOLD) == 0))
        return US_TRAP_HOST_WILDCARD;
    return us_streq(without_www(declared), without_www(host)) ? US_TRAP_HOST_WWW : US_TRAP_NONE;
}

static us_trap host_trap(const us_filter *filter, const us_uri *uri)
{
    if (!us_uri_host(uri))
        return uri ? US_TRAP_NO_AUTHORITY : US_TRAP_NONE;
    char *host = us_host_fold(uri->host);
    us_trap trap = US_TRAP_NONE;
    US_EACH(authority, filter->authorities)
        trap = trap ? trap : authority_trap(authority, host);
    us_free(host);
    return trap;
}

static bool takes_new(const us_pattern *pattern, char *text)
{
    const bool takes = us_pattern_matches(pattern, text);
    us_free(text);
    return takes;
}

/* As a shell would read it, with ".*" taken for "*". */
static bool takes_as_wildcard(const us_pattern *pattern, const char *text)
{
    if (!strchr(pattern->text, '*'))
        return false;
    us_text wildcard = {0};
    us_text_add(&wildcard, pattern->kind == US_PATTERN_SUFFIX ? "*" : "");
    for (const char *at = pattern->text; *at; at++) {
        if (!us_starts_with(at, ".*"))
            us_text_add_char(&wildcard, *at);
    }
    us_text_add(&wildcard, pattern->kind == US_PATTERN_PREFIX ? "*" : "");
    const bool takes = fnmatch(us_text_string(&wildcard), text, 0) == 0;
    us_text_free(&wildcard);
    return takes;
}

static bool takes_in_any_case(const us_pattern *pattern, const char *text)
{
    char *lowered = us_host_fold(pattern->text);
    us_pattern folded;
    const bool built = us_pattern_init(&folded, lowered, pattern->kind, NULL);
    us_free(lowered);
    if (!built)
        return false;
    const bool takes = takes_new(&folded, us_host_fold(text));
    us_pattern_release(&folded);
    return takes;
}

bool us_glob_looks_like_regex(const us_pattern *pattern)
{
    const char *text = pattern->text;
    return pattern->kind == US_PATTERN_GLOB &&
           (strpbrk(text, "[(|^${") || strstr(text, ".+") || strstr(text, "\\d") || strstr(text, "\\w"));
}

static us_trap pattern_trap(const us_pattern *pattern, const char *text)
{
    const bool is_pattern = pattern->kind == US_PATTERN_GLOB || pattern->kind == US_PATTERN_ADVANCED;
    if (us_pattern_matches_backtracking(pattern, text))
        return US_TRAP_NO_BACKTRACKING;
    if (takes_as_wildcard(pattern, text) && !us_glob_looks_like_regex(pattern))
        return !is_pattern                   ? US_TRAP_WILDCARD_IN_LITERAL
               : strstr(pattern->text, ".*") ? US_TRAP_NONE
                                             : US_TRAP_STAR_REPEATS;
    return us_glob_looks_like_regex(pattern) ? US_TRAP_REGEX_IN_GLOB : US_TRAP_NONE;
}

static bool takes_with_tail(const us_pattern *pattern, const us_uri *uri)
{
    const char *query = uri->query;
    const char *fragment = uri->fragment;
    return (query && takes_new(pattern, us_format("%s?%s", uri->path, query))) ||
           (fragment && takes_new(pattern, us_format("%s%s%s#%s", uri->path, query ? "?" : "",
                                                     query ? query : "", fragment)));
}

static us_trap path_pattern_trap(const us_pattern *pattern, const us_uri *uri)
{
    const char *path = uri->path;
    const us_uri_span encoded = uri->encoded_path;
    if (us_pattern_matches(pattern, path))
        return US_TRAP_NONE;
    if (takes_with_tail(pattern, uri))
        return US_TRAP_QUERY_IN_PATH;
    if (*path == '/' && *pattern->text != '/' && us_pattern_matches(pattern, path + 1))
        return US_TRAP_PATH_WITHOUT_SLASH;
    if (takes_new(pattern, us_strndup(encoded.start, (size_t)(encoded.end - encoded.start))))
        return US_TRAP_ENCODED_PATH;
    if (takes_new(pattern,
                  us_ends_with(path, "/") ? us_strndup(path, strlen(path) - 1) : us_format("%s/", path)))
        return US_TRAP_TRAILING_SLASH;
    if (takes_in_any_case(pattern, path))
        return US_TRAP_PATH_CASE;
    const us_trap trap = pattern_trap(pattern, path);
    if (trap)
        return trap;
    const size_t length = strlen(pattern->text);
    if (pattern->kind == US_PATTERN_LITERAL && length > 1 && us_starts_with(path, pattern->text) &&
        (path[length] == '/' || path[length - 1] == '/'))
        return US_TRAP_PATH_IS_WHOLE;
    return takes_new(pattern, us_format("/%s%s", uri->host, path)) ? US_TRAP_HOST_IN_PATH : US_TRAP_NONE;
}

static us_trap path_trap(const us_filter *filter, const us_uri *uri)
{
    us_trap trap = us_filter_deciding_group(filter, uri) ? US_TRAP_GROUP_BLOCKS : US_TRAP_NONE;
    US_EACH(pattern, filter->paths)
        trap = trap ? trap : path_pattern_trap(pattern, uri);
    US_EACH(group, filter->groups) {
        US_EACH(part, group->parts) {
            if (!trap && group->allow && part->part == US_URI_PART_PATH)
                trap = path_pattern_trap(&part->pattern, uri);
        }
    }
    return trap;
}

static us_trap ssp_trap(const us_filter *filter, const us_uri *uri)
{
    us_trap trap = US_TRAP_NONE;
    US_EACH(pattern, filter->ssps)
        trap = trap ? trap : pattern_trap(pattern, uri->ssp);
    return trap;
}

static us_trap type_trap(const us_filter *filter, const char *type)
{
    if (!type)
        return US_TRAP_TYPE_REQUIRED;
    if (!filter->types.count)
        return filter->schemes.count ? US_TRAP_TYPE_UNEXPECTED : US_TRAP_DATA_UNEXPECTED;
    char *bare = us_strndup(type, strcspn(type, "; "));
    us_trap trap = US_TRAP_NONE;
    US_EACH(declared, filter->types) {
        const bool odd_star = strchr(*declared, '*') && !us_streq(strchr(*declared, '/'), "/*");
        if (!trap && fnmatch(*declared, bare, FNM_CASEFOLD) == 0)
            trap = odd_star ? US_TRAP_TYPE_WILDCARD : US_TRAP_TYPE_CASE;
    }
    us_free(bare);
    return trap;
}

static us_trap category_trap(const us_filter *filter, const us_intent *intent)
{
    us_trap trap = US_TRAP_NONE;
    US_EACH(category, intent->categories) {
        if (trap || us_filter_has_category(filter, *category))
            continue;
        trap = name_trap(&filter->categories, *category);
        if (!trap && us_streq(*category, US_CATEGORY_BROWSABLE))
            trap = US_TRAP_NO_BROWSABLE;
        if (!trap && us_streq(*category, US_CATEGORY_DEFAULT))
            trap = US_TRAP_NO_DEFAULT;
    }
    return trap;
}

/* A filter that matches may still take more than its author meant. */
static us_trap ignored_part_trap(const us_filter *filter)
{
    if (filter->authorities.count && !filter->schemes.count)
        return US_TRAP_HOST_WITHOUT_SCHEME;
    return (filter->paths.count || filter->groups.count) && !filter->authorities.count
               ? US_TRAP_PATH_WITHOUT_HOST
               : US_TRAP_NONE;
}

us_trap us_trap_of_miss(const us_filter *filter, const us_intent *intent, const char *type,
                        us_match_step step)
{
    const us_uri *uri = intent->data;
    switch (step) {
    case US_STEP_ACTION:
        return name_trap(&filter->actions, intent->action);
    case US_STEP_SCHEME:
        return scheme_trap(filter, uri);
    case US_STEP_SSP:
        return ssp_trap(filter, uri);
    case US_STEP_HOST:
        return or_merged_data(host_trap(filter, uri), filter, uri);
    case US_STEP_PORT:
        return uri->port < 0 ? US_TRAP_DEFAULT_PORT : US_TRAP_NONE;
    case US_STEP_PATH:
        return or_merged_data(path_trap(filter, uri), filter, uri);
    case US_STEP_TYPE:
        return type_trap(filter, type);
    case US_STEP_CATEGORY:
        return category_trap(filter, intent);
    default:
        return ignored_part_trap(filter);
    }
}
