/* One filter against one intent: the part that fails, what it wanted, what it got, and how near it came. */
#include "resolve/inside.h"

enum { MOST_VALUES_SHOWN = 8 };

/* Lists what a filter would take. */
typedef struct choices {
    us_text text;
    us_strings shown;
    size_t count;
} choices;

US_PRINTF(2, 3) static void offer(choices *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *value = us_vformat(format, arguments);
    va_end(arguments);
    if (us_strings_contain(&list->shown, value) || list->count++ >= MOST_VALUES_SHOWN) {
        us_free(value);
        return;
    }
    us_text_printf(&list->text, "%s%s", list->count > 1 ? " or " : "", value);
    US_PUSH(list->shown, value);
}

static void offer_strings(choices *list, const us_strings *strings)
{
    US_EACH(string, *strings)
        offer(list, "\"%s\"", *string);
}

static size_t shared_start(const char *left, const char *right)
{
    size_t length = 0;
    while (right && left[length] && left[length] == right[length])
        length++;
    return length;
}

static size_t shared_end(const char *left, const char *right)
{
    const size_t left_length = strlen(left);
    const size_t right_length = right ? strlen(right) : 0;
    size_t length = 0;
    while (length < left_length && length < right_length &&
           left[left_length - length - 1] == right[right_length - length - 1])
        length++;
    return length;
}

static size_t larger(size_t left, size_t right)
{
    return left > right ? left : right;
}

/* A pattern for a file ending has its telling part last. */
static size_t pattern_likeness(const us_pattern *pattern, const char *text)
{
    const bool is_anchored = pattern->kind == US_PATTERN_LITERAL || pattern->kind == US_PATTERN_PREFIX;
    return shared_start(pattern->text, text) + (is_anchored ? 0 : shared_end(pattern->text, text));
}

static size_t patterns_likeness(const us_patterns *patterns, const char *text)
{
    size_t best = 0;
    US_EACH(pattern, *patterns)
        best = larger(best, pattern_likeness(pattern, text));
    return best;
}

static size_t strings_likeness(const us_strings *strings, const char *text)
{
    size_t best = 0;
    US_EACH(string, *strings)
        best = larger(best, shared_start(*string, text));
    return best;
}

static size_t hosts_likeness(const us_filter *filter, const char *host)
{
    size_t best = 0;
    US_EACH(authority, filter->authorities)
        best = larger(best, shared_end(authority->folded, host));
    return best;
}

/* Those most like `got` come first, as a long list is cut. */
static void offer_patterns(choices *list, const char *part, const us_patterns *patterns, const char *got)
{
    const size_t best = patterns_likeness(patterns, got);
    for (int likest = 1; likest >= 0; likest--) {
        US_EACH(pattern, *patterns) {
            if ((pattern_likeness(pattern, got) == best) == likest)
                offer(list, "%s%s=\"%s\"", part, us_pattern_attribute_tail(pattern->kind), pattern->text);
        }
    }
}

static void offer_hosts(choices *list, const us_filter *filter, const char *got)
{
    const size_t best = hosts_likeness(filter, got);
    for (int likest = 1; likest >= 0; likest--) {
        US_EACH(authority, filter->authorities) {
            if ((shared_end(authority->folded, got) == best) == likest)
                offer(list, "\"%s\"", authority->host);
        }
    }
}

static void offer_groups(choices *list, const us_filter *filter, const us_uri *uri)
{
    const us_filter_group *blocking = us_filter_deciding_group(filter, uri);
    US_EACH(group, filter->groups) {
        if (blocking ? group != blocking : !group->allow)
            continue;
        us_text parts = {0};
        US_EACH(part, group->parts)
            us_text_printf(&parts, "%s%s%s=\"%s\"", parts.length ? " and " : "", us_uri_part_name(part->part),
                           us_pattern_attribute_tail(part->pattern.kind), part->pattern.text);
        offer(list, "%s(%s)", blocking ? "not " : "", us_text_string(&parts));
        us_text_free(&parts);
    }
}

static char *finish(choices *list)
{
    if (list->count > MOST_VALUES_SHOWN)
        us_text_printf(&list->text, " or %zu more", list->count - MOST_VALUES_SHOWN);
    if (!list->count)
        us_text_add(&list->text, "none");
    us_strings_free(&list->shown);
    return us_text_take(&list->text);
}

static char *wanted_at(us_match_step step, const us_filter *filter, const us_uri *uri)
{
    choices list = {0};
    switch (step) {
    case US_STEP_ACTION:
        offer_strings(&list, &filter->actions);
        break;
    case US_STEP_SCHEME:
        if (!filter->schemes.count)
            return us_strdup(filter->types.count ? "\"content\" or \"file\" or none" : "no data");
        offer_strings(&list, &filter->schemes);
        break;
    case US_STEP_SSP:
    case US_STEP_HOST:
        offer_hosts(&list, filter, us_uri_host(uri));
        offer_patterns(&list, "ssp", &filter->ssps, us_uri_ssp(uri));
        break;
    case US_STEP_PORT:
        US_EACH(authority, filter->authorities) {
            if (us_authority_takes_host(authority, uri->host))
                offer(&list, "%d", authority->port);
        }
        break;
    case US_STEP_PATH:
        offer_patterns(&list, "path", &filter->paths, uri->path);
        offer_groups(&list, filter, uri);
        break;
    case US_STEP_TYPE:
        offer_strings(&list, &filter->types);
        break;
    default:
        us_text_add(&list.text, filter->categories.count ? "only " : "");
        offer_strings(&list, &filter->categories);
    }
    return finish(&list);
}

static char *quoted(const char *value)
{
    return value ? us_format("\"%s\"", value) : us_strdup("none");
}

static char *path_and_beyond(const us_uri *uri)
{
    us_text text = {0};
    us_text_printf(&text, "\"%s\"", uri->path);
    if (uri->query)
        us_text_printf(&text, " with query \"%s\"", uri->query);
    if (uri->fragment)
        us_text_printf(&text, " with fragment \"%s\"", uri->fragment);
    return us_text_take(&text);
}

/* NULL if the filter has them all. */
static char *missing_categories(const us_filter *filter, const us_intent *intent)
{
    us_text text = {0};
    US_EACH(category, intent->categories) {
        if (!us_filter_has_category(filter, *category))
            us_text_printf(&text, "%s\"%s\"", text.length ? " and " : "", *category);
    }
    return text.bytes;
}

static char *got_at(us_match_step step, const us_filter *filter, const us_intent *intent, const char *type)
{
    const us_uri *uri = intent->data;
    switch (step) {
    case US_STEP_ACTION:
        return quoted(intent->action);
    case US_STEP_SCHEME:
        return uri && !uri->scheme ? us_format("\"%s\", which has no scheme", uri->text)
                                   : quoted(us_uri_scheme(uri));
    case US_STEP_SSP:
        return quoted(uri->ssp);
    case US_STEP_HOST:
        return quoted(us_uri_host(uri));
    case US_STEP_PORT:
        return uri->port < 0 ? quoted(NULL) : us_format("%d", uri->port);
    case US_STEP_PATH:
        return path_and_beyond(uri);
    case US_STEP_TYPE:
        return quoted(type);
    default:
        return missing_categories(filter, intent);
    }
}

static size_t likeness_at(us_match_step step, const us_filter *filter, const us_intent *intent,
                          const char *type)
{
    const us_uri *uri = intent->data;
    switch (step) {
    case US_STEP_ACTION:
        return strings_likeness(&filter->actions, intent->action);
    case US_STEP_SCHEME:
        return strings_likeness(&filter->schemes, us_uri_scheme(uri)) +
               hosts_likeness(filter, us_uri_host(uri));
    case US_STEP_SSP:
        return patterns_likeness(&filter->ssps, uri->ssp);
    case US_STEP_HOST:
        return hosts_likeness(filter, us_uri_host(uri));
    case US_STEP_PATH:
        return patterns_likeness(&filter->paths, uri->path);
    case US_STEP_TYPE:
        return strings_likeness(&filter->types, type);
    default:
        return 0;
    }
}

/* These traps only say that the filter is for another sort of intent. */
static bool is_slip(us_trap trap)
{
    return trap && trap != US_TRAP_DATA_UNEXPECTED && trap != US_TRAP_DATA_REQUIRED &&
           trap != US_TRAP_LOCAL_SCHEMES && trap != US_TRAP_NO_AUTHORITY;
}

static uint32_t weight_of(us_match_step step, us_trap trap)
{
    static const uint32_t weights[] = {
        [US_STEP_ACTION] = 8, [US_STEP_SCHEME] = 10, [US_STEP_SSP] = 7,  [US_STEP_HOST] = 7,
        [US_STEP_PORT] = 4,   [US_STEP_PATH] = 4,    [US_STEP_TYPE] = 6, [US_STEP_CATEGORY] = 3,
    };
    return is_slip(trap) ? (weights[step] + 2) / 3 + 1 : weights[step];
}

void us_verdict_fail(us_verdict *verdict, const char *part, char *wanted, char *got)
{
    verdict->part = part;
    verdict->wanted = wanted;
    verdict->got = got;
}

void us_verdict_add_also(us_verdict *verdict, const char *part)
{
    char *also = verdict->also ? us_format("%s, %s", verdict->also, part) : us_strdup(part);
    us_free(verdict->also);
    verdict->also = also;
}

/* Action, data and categories are judged each by itself, where a match stops at the first that fails. */
static size_t list_failures(const us_filter *filter, const us_intent *intent, const char *type,
                            us_match_step *steps)
{
    size_t count = 0;
    if (intent->action && !us_filter_has_action(filter, intent->action))
        steps[count++] = US_STEP_ACTION;
    if (us_filter_match_data(filter, intent->data, type, &steps[count]) < 0)
        count++;
    char *missing = missing_categories(filter, intent);
    if (missing)
        steps[count++] = US_STEP_CATEGORY;
    us_free(missing);
    return count;
}

us_verdict us_filter_verdict(const us_filter *filter, const us_intent *intent, const char *type)
{
    us_match_step first;
    us_verdict verdict = {
        .filter = filter, .code = us_filter_match_typed(filter, intent, type, &first), .near = true};
    verdict.trap = us_trap_of_miss(filter, intent, type, first);
    if (first == US_STEP_MATCHED)
        return verdict;
    us_verdict_fail(&verdict, us_match_step_name(first), wanted_at(first, filter, intent->data),
                    got_at(first, filter, intent, type));
    us_match_step steps[3];
    const size_t failures = list_failures(filter, intent, type, steps);
    uint32_t weight = weight_of(first, verdict.trap);
    for (size_t i = 1; i < failures; i++) {
        weight += weight_of(steps[i], us_trap_of_miss(filter, intent, type, steps[i]));
        us_verdict_add_also(&verdict, us_match_step_name(steps[i]));
    }
    const size_t likeness = likeness_at(first, filter, intent, type);
    verdict.distance = weight * US_DISTANCE_UNIT +
                       (likeness < US_DISTANCE_UNIT ? US_DISTANCE_UNIT - 1 - (uint32_t)likeness : 0);
    const bool shares_something = first != US_STEP_ACTION || verdict.trap || intent->data || type;
    verdict.near = shares_something && weight <= weight_of(US_STEP_SCHEME, US_TRAP_NONE) &&
                   (is_slip(verdict.trap) || first != US_STEP_SCHEME);
    return verdict;
}

void us_verdict_release(us_verdict *verdict)
{
    us_free(verdict->wanted);
    us_free(verdict->got);
    us_free(verdict->also);
}

char *us_verdict_reason(const us_verdict *verdict)
{
    us_text text = {0};
    if (verdict->part)
        us_text_printf(&text, "%s: wanted %s, got %s", verdict->part, verdict->wanted, verdict->got);
    else
        us_text_add(&text, "matches");
    if (verdict->trap)
        us_text_printf(&text, "; %s", us_trap_advice(verdict->trap));
    return us_text_take(&text);
}
