/* The traps that a filter shows by itself. */
#include "resolve/traps.h"

#include <ctype.h>

static void note_if(us_pitfalls *pitfalls, bool found, us_trap trap, const char *subject)
{
    if (found)
        US_PUSH(*pitfalls, (us_pitfall){trap, subject});
}

static bool has_capital(const char *text)
{
    return strpbrk(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
}

static bool has_escape(const char *text)
{
    for (const char *at = strchr(text, '%'); at; at = strchr(at + 1, '%')) {
        if (isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]))
            return true;
    }
    return false;
}

/* ".*" before a dot is the usual try at a file's ending; "a*a" can match nothing. */
static bool glob_needs_backtracking(const char *glob)
{
    for (const char *star = strchr(glob, '*'); star; star = strchr(star + 1, '*')) {
        const char *next = star + 1 + (star[1] == '\\');
        if (star > glob && *next == star[-1])
            return true;
    }
    return false;
}

/* An unbounded token leaves nothing for a later one that needs a unit which it takes itself. */
static bool advanced_needs_backtracking(const us_pattern *pattern)
{
    for (size_t i = 1; i < pattern->tokens.count; i++) {
        const us_pattern_token *greedy = &pattern->tokens.items[i - 1];
        const us_pattern_token *next = &pattern->tokens.items[i];
        const bool takes_all = greedy->inverted && !greedy->ranges.count;
        const bool takes_next =
            !next->inverted && us_pattern_token_accepts(greedy, next->ranges.items[0].first);
        if (greedy->most == US_UNBOUNDED && next->least > 0 && (takes_all || takes_next))
            return true;
    }
    return false;
}

static void note_pattern(us_pitfalls *pitfalls, const us_pattern *pattern)
{
    const char *text = pattern->text;
    const bool glob = pattern->kind == US_PATTERN_GLOB;
    const bool plain = !glob && pattern->kind != US_PATTERN_ADVANCED;
    note_if(pitfalls, plain && strchr(text, '*'), US_TRAP_WILDCARD_IN_LITERAL, text);
    note_if(pitfalls, glob ? glob_needs_backtracking(text) : advanced_needs_backtracking(pattern),
            US_TRAP_NO_BACKTRACKING, text);
    note_if(pitfalls, !plain && strstr(text, "/*"), US_TRAP_STAR_REPEATS, text);
    note_if(pitfalls, us_glob_looks_like_regex(pattern), US_TRAP_REGEX_IN_GLOB, text);
}

static void note_path(us_pitfalls *pitfalls, const us_pattern *path)
{
    const char *text = path->text;
    const bool advanced = path->kind == US_PATTERN_ADVANCED;
    const bool any_start = path->kind == US_PATTERN_SUFFIX ||
                           (path->kind == US_PATTERN_GLOB && *text == '.') ||
                           (advanced && strchr(".[", *text)) || us_starts_with(text, "\\/");
    note_if(pitfalls, *text && *text != '/' && !any_start, US_TRAP_PATH_WITHOUT_SLASH, text);
    note_if(pitfalls, !advanced && strpbrk(text, "?#"), US_TRAP_QUERY_IN_PATH, text);
    note_if(pitfalls, has_escape(text), US_TRAP_ENCODED_PATH, text);
    note_pattern(pitfalls, path);
}

/* The platform starts many of its own actions by a plain query or by name, so those need no DEFAULT. */
static bool is_meant_for_starts(const us_filter *filter)
{
    bool own_action = false;
    US_EACH(action, filter->actions)
        own_action = own_action || !us_starts_with(*action, "android.");
    return !us_filter_has_action(filter, US_ACTION_MAIN) &&
           (own_action || filter->schemes.count || filter->types.count);
}

static void note_activity(us_pitfalls *pitfalls, const us_filter *filter)
{
    const bool web =
        us_strings_contain(&filter->schemes, "http") || us_strings_contain(&filter->schemes, "https");
    const bool link = web && filter->authorities.count && !filter->types.count &&
                      us_filter_has_action(filter, US_ACTION_VIEW);
    note_if(pitfalls, is_meant_for_starts(filter) && !us_filter_has_category(filter, US_CATEGORY_DEFAULT),
            US_TRAP_NO_DEFAULT, NULL);
    note_if(pitfalls, link && !us_filter_has_category(filter, US_CATEGORY_BROWSABLE), US_TRAP_NO_BROWSABLE,
            NULL);
    note_if(pitfalls, filter->priority > 0, US_TRAP_PRIORITY_CAPPED, NULL);
}

void us_filter_pitfalls(const us_filter *filter, us_component_kind kind, us_pitfalls *pitfalls)
{
    if (kind == US_ACTIVITY)
        note_activity(pitfalls, filter);
    US_EACH(action, filter->actions)
        note_if(pitfalls, strpbrk(*action, " \t\n"), US_TRAP_NAME_SPELLING, *action);
    US_EACH(category, filter->categories)
        note_if(pitfalls, strpbrk(*category, " \t\n"), US_TRAP_NAME_SPELLING, *category);
    US_EACH(scheme, filter->schemes) {
        note_if(pitfalls, has_capital(*scheme), US_TRAP_SCHEME_CASE, *scheme);
        note_if(pitfalls, strchr(*scheme, ':'), US_TRAP_SCHEME_PUNCTUATION, *scheme);
    }
    US_EACH(authority, filter->authorities) {
        const char *host = authority->host;
        note_if(pitfalls, !filter->schemes.count, US_TRAP_HOST_WITHOUT_SCHEME, host);
        note_if(pitfalls, *host != '[' && strpbrk(host, "/:"), US_TRAP_HOST_PUNCTUATION, host);
        note_if(pitfalls, strchr(authority->folded, '*'), US_TRAP_HOST_WILDCARD, host);
        note_if(pitfalls, authority->port == 80 || authority->port == 443, US_TRAP_DEFAULT_PORT, host);
    }
    if (filter->authorities.count) {
        US_EACH(path, filter->paths)
            note_path(pitfalls, path);
    } else {
        note_if(pitfalls, filter->paths.count || filter->groups.count, US_TRAP_PATH_WITHOUT_HOST,
                filter->paths.count ? filter->paths.items[0].text : NULL);
    }
    US_EACH(ssp, filter->ssps)
        note_pattern(pitfalls, ssp);
    US_EACH(type, filter->types) {
        const bool wildcard = us_streq(strchr(*type, '/'), "/*");
        note_if(pitfalls, !wildcard && strchr(*type, '*'), US_TRAP_TYPE_WILDCARD, *type);
    }
}
