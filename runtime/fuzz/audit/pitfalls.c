#include "fuzz/audit/pitfalls.h"

#include "fuzz/mutate/minimise.h"
#include "resolve/traps.h"

#include <ctype.h>

enum { RANK_DEAD_PATH, RANK_OVERLOOKED, RANK_DOUBTFUL, MOST_STOPS = 24 };

static bool is_taken_by(const us_patterns *patterns, const char *value, const char *text)
{
    US_EACH(pattern, *patterns) {
        if (text && us_streq(pattern->text, value) && us_pattern_matches(pattern, text))
            return true;
    }
    return false;
}

/* Whether the intent gets in by way of `value`, which is one of the filter's. */
static bool uses(const us_filter *filter, const us_intent *intent, const char *value)
{
    const us_uri *uri = intent->data;
    return us_streq(intent->action, value) || us_streq(intent->type, value) ||
           (uri && (us_streq(uri->scheme, value) || us_streq(uri->host, value) ||
                    is_taken_by(&filter->paths, value, us_uri_path(uri)) ||
                    is_taken_by(&filter->ssps, value, us_uri_ssp(uri))));
}

/* A new intent that reaches the filter, by way of the value at fault if any does. NULL if there is none. */
static us_intent *witness_of(us_subject *subject, const us_target *target, const char *value)
{
    const us_intent *chosen = NULL;
    US_EACH(seed, target->seeds) {
        const bool shows_fault = value && uses(target->filter, *seed, value);
        if ((chosen && !shows_fault) || !us_subject_reaches(subject, target, *seed))
            continue;
        chosen = *seed;
        if (shows_fault)
            break;
    }
    us_intent *witness = us_intent_copy(chosen);
    if (witness)
        us_minimise_reach(subject, target->component->kind, witness, target->default_only, target->filter,
                          false);
    return witness;
}

/* Takes over `reason` and `witness`. A component is told of each trap once for each rank. */
static void report(us_subject *subject, const us_target *target, const char *topic, int32_t rank,
                   char *reason, us_intent *witness, const us_finding_sink *sink)
{
    const us_component *component = target->component;
    us_finding *finding = us_finding_about_target(
        subject, US_FINDING_PITFALL, target,
        us_format("pitfall %d %s %s %d", component->kind, component->flat_name, topic, rank));
    us_finding_describe(finding, topic, rank, reason);
    if (witness)
        us_subject_attest(subject, finding, witness, target->default_only);
    us_intent_free(witness);
    sink->take(finding, sink->data);
}

/* A new string: a text for the glob, in which its first `.*` meets the character that stops it `stops` times.
 */
static char *spell_glob(const char *glob, size_t stops)
{
    us_text text = {0};
    us_text_add(&text, us_starts_with(glob, ".*") ? "/" : "");
    for (const char *at = glob; *at; at++) {
        if (!us_starts_with(at, ".*")) {
            at += at[0] == '\\' && at[1];
            us_text_add_char(&text, *at);
            at += at[1] == '*';
            continue;
        }
        at++;
        const char stop = at[1 + (at[1] == '\\')];
        for (; stops && stop == '.'; stops--)
            us_text_add(&text, "a.");
        us_text_add_char(&text, 'a');
    }
    return us_text_take(&text);
}

/* A new string, or NULL: the plainest path that the glob was meant for and that no path of the filter takes.
 */
static char *missed_path(const us_filter *filter, const char *glob, size_t *stops)
{
    const us_pattern pattern = {.kind = US_PATTERN_GLOB, .text = (char *)glob};
    for (*stops = 1; *stops <= MOST_STOPS; ++*stops) {
        char *path = spell_glob(glob, *stops);
        if (*path == '/' && us_pattern_matches_backtracking(&pattern, path) &&
            !us_patterns_match(&filter->paths, path))
            return path;
        us_free(path);
    }
    return NULL;
}

static bool is_path_glob(const us_filter *filter, const char *text)
{
    US_EACH(path, filter->paths) {
        if (path->text == text)
            return path->kind == US_PATTERN_GLOB;
    }
    return false;
}

static bool has_lower_case_twin(const us_filter *filter, const char *scheme)
{
    char *lower = us_strdup(scheme);
    for (char *c = lower; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    const bool listed = us_strings_contain(&filter->schemes, lower);
    us_free(lower);
    return listed;
}

/* A trap that the filter itself works around is known to its author. */
static int32_t rank_of(const us_filter *filter, const us_pitfall *pitfall, size_t stops)
{
    switch (pitfall->trap) {
    case US_TRAP_PRIORITY_CAPPED:
        return US_RANK_COMMONPLACE;
    case US_TRAP_SCHEME_CASE:
        return has_lower_case_twin(filter, pitfall->subject) ? US_RANK_COMMONPLACE : RANK_OVERLOOKED;
    case US_TRAP_NO_BACKTRACKING:
        return stops > 1 ? US_RANK_COMMONPLACE : stops ? RANK_OVERLOOKED : RANK_DOUBTFUL;
    case US_TRAP_NO_DEFAULT: /* a bare action is often only a mark, for a start by name */
        return filter->schemes.count || filter->types.count ? RANK_OVERLOOKED : RANK_DOUBTFUL;
    default:
        return RANK_OVERLOOKED;
    }
}

static void report_trap(us_subject *subject, const us_target *target, const us_pitfall *pitfall, char *missed,
                        size_t stops, const us_finding_sink *sink)
{
    us_intent *witness = witness_of(subject, target, pitfall->subject);
    us_text reason = {0};
    if (pitfall->subject)
        us_text_printf(&reason, "\"%s\"", pitfall->subject);
    if (missed && witness && witness->data &&
        is_taken_by(&target->filter->paths, pitfall->subject, us_uri_path(witness->data)))
        us_text_printf(&reason, " takes %s but", us_uri_path(witness->data));
    if (missed)
        us_text_printf(&reason, " misses %s", missed);
    us_text_add(&reason, pitfall->subject ? ": " : "");
    us_text_add(&reason, us_trap_advice(pitfall->trap));
    report(subject, target, us_trap_name(pitfall->trap), rank_of(target->filter, pitfall, missed ? stops : 0),
           us_text_take(&reason), witness, sink);
    us_free(missed);
}

void us_report_pitfalls(us_subject *subject, const us_target *target, const us_finding_sink *sink)
{
    const us_filter *filter = target->filter;
    us_pitfalls pitfalls = {0};
    us_filter_pitfalls(filter, target->component->kind, &pitfalls);
    bool told_of_glob = false;
    US_EACH(pitfall, pitfalls) {
        const bool is_glob =
            pitfall->trap == US_TRAP_NO_BACKTRACKING && is_path_glob(filter, pitfall->subject);
        if (is_glob && told_of_glob)
            continue;
        size_t stops = 0;
        char *missed = is_glob ? missed_path(filter, pitfall->subject, &stops) : NULL;
        report_trap(subject, target, pitfall, missed, stops, sink);
        told_of_glob |= is_glob;
    }
    US_EACH(path, filter->paths) {
        bool told = !filter->schemes.count || !filter->authorities.count;
        US_EACH(pitfall, pitfalls)
            told |= us_streq(pitfall->subject, path->text);
        if (!told && us_path_is_dead(subject->profile, path))
            report(subject, target, "dead-path", RANK_DEAD_PATH, us_dead_pattern_reason(path, "path"),
                   witness_of(subject, target, NULL), sink);
    }
    US_VECTOR_FREE(pitfalls);
}
