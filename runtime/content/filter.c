/* Building, copying and printing filters. */
#include "content/filter.h"

#include "base/held.h"

us_filter *us_filter_new(const char *action)
{
    us_filter *filter = US_NEW(us_filter);
    us_filter_add_action(filter, action);
    return filter;
}

static void copy_strings(us_strings *copy, const us_strings *strings)
{
    US_EACH(string, *strings)
        US_PUSH(*copy, us_strdup(*string));
}

static bool add_pattern(us_patterns *patterns, const char *text, us_pattern_kind kind, us_exception **error)
{
    us_pattern pattern;
    if (!us_pattern_init(&pattern, text, kind, error))
        return false;
    US_PUSH(*patterns, pattern);
    return true;
}

us_filter *us_filter_copy(const us_filter *filter)
{
    if (!filter)
        return NULL;
    us_filter *copy = us_filter_new(NULL);
    copy_strings(&copy->actions, &filter->actions);
    copy_strings(&copy->categories, &filter->categories);
    copy_strings(&copy->schemes, &filter->schemes);
    copy_strings(&copy->types, &filter->types);
    US_EACH(authority, filter->authorities)
        us_filter_add_authority(copy, authority->host, authority->port);
    US_EACH(path, filter->paths)
        add_pattern(&copy->paths, path->text, path->kind, NULL);
    US_EACH(ssp, filter->ssps)
        add_pattern(&copy->ssps, ssp->text, ssp->kind, NULL);
    US_EACH(group, filter->groups) {
        us_filter_add_group(copy, group->allow);
        US_EACH(part, group->parts)
            us_filter_add_group_part(copy, part->part, part->pattern.text, part->pattern.kind, NULL);
    }
    copy->priority = filter->priority;
    copy->order = filter->order;
    copy->auto_verify = filter->auto_verify;
    copy->file = us_strdup(filter->file);
    copy->line = filter->line;
    return copy;
}

static void free_patterns(us_patterns *patterns)
{
    US_EACH(pattern, *patterns)
        us_pattern_release(pattern);
    US_VECTOR_FREE(*patterns);
}

void us_filter_free(us_filter *filter)
{
    if (!filter)
        return;
    us_strings_free(&filter->actions);
    us_strings_free(&filter->categories);
    us_strings_free(&filter->schemes);
    us_strings_free(&filter->types);
    US_EACH(authority, filter->authorities) {
        us_free(authority->host);
        us_free(authority->folded);
    }
    US_VECTOR_FREE(filter->authorities);
    free_patterns(&filter->paths);
    free_patterns(&filter->ssps);
    US_EACH(group, filter->groups) {
        US_EACH(part, group->parts)
            us_pattern_release(&part->pattern);
        US_VECTOR_FREE(group->parts);
    }
    US_VECTOR_FREE(filter->groups);
    us_free(filter->file);
    us_free(filter);
}

static void add_once(us_strings *strings, const char *string)
{
    if (string && !us_strings_contain(strings, string))
        US_PUSH(*strings, us_strdup(string));
}

void us_filter_add_action(us_filter *filter, const char *action)
{
    add_once(&filter->actions, action);
}

void us_filter_add_category(us_filter *filter, const char *category)
{
    add_once(&filter->categories, category);
}

void us_filter_add_scheme(us_filter *filter, const char *scheme)
{
    add_once(&filter->schemes, scheme);
}

void us_filter_add_authority(us_filter *filter, const char *host, int32_t port)
{
    if (!host)
        return;
    const bool wild = host[0] == '*';
    US_PUSH(filter->authorities, (us_authority){us_strdup(host), us_host_fold(host + wild), wild, port});
}

bool us_filter_add_type(us_filter *filter, const char *type, us_exception **error)
{
    const char *slash = type ? strchr(type, '/') : NULL;
    if (!slash || slash == type || !slash[1])
        return us_fail(error, "android.content.IntentFilter$MalformedMimeTypeException", "%s",
                       us_or_null(type));
    add_once(&filter->types, type);
    return true;
}

bool us_filter_add_path(us_filter *filter, const char *pattern, us_pattern_kind kind, us_exception **error)
{
    return add_pattern(&filter->paths, pattern, kind, error);
}

bool us_filter_add_ssp(us_filter *filter, const char *pattern, us_pattern_kind kind, us_exception **error)
{
    return add_pattern(&filter->ssps, pattern, kind, error);
}

void us_filter_add_group(us_filter *filter, bool allow)
{
    US_PUSH(filter->groups, (us_filter_group){.allow = allow});
}

bool us_filter_add_group_part(us_filter *filter, us_uri_part part, const char *pattern, us_pattern_kind kind,
                              us_exception **error)
{
    us_group_part added = {.part = part};
    if (!us_pattern_init(&added.pattern, pattern, kind, error))
        return false;
    US_PUSH(US_LAST(filter->groups).parts, added);
    return true;
}

void us_filter_set_priority(us_filter *filter, int32_t priority)
{
    filter->priority = priority;
}

int32_t us_filter_priority(const us_filter *filter)
{
    return filter->priority;
}

size_t us_filter_action_count(const us_filter *filter)
{
    return filter->actions.count;
}

const char *us_filter_action_at(const us_filter *filter, size_t index)
{
    return index < filter->actions.count ? filter->actions.items[index] : NULL;
}

bool us_filter_has_action(const us_filter *filter, const char *action)
{
    return us_strings_contain(&filter->actions, action);
}

bool us_filter_has_category(const us_filter *filter, const char *category)
{
    return us_strings_contain(&filter->categories, category);
}

const char *us_uri_part_name(us_uri_part part)
{
    static const char *const names[] = {"path", "query", "fragment"};
    return names[part];
}

static void add_list(us_text *text, const char *label, const us_strings *strings)
{
    for (size_t i = 0; i < strings->count; i++)
        us_text_printf(text, "%s%s%s", i ? "," : label, strings->items[i],
                       i + 1 == strings->count ? "]" : "");
}

static void add_named_pattern(us_text *text, const char *part, const us_pattern *pattern)
{
    us_text_printf(text, " %s%s=%s", part, us_pattern_attribute_tail(pattern->kind), pattern->text);
}

char *us_filter_to_string(const us_filter *filter)
{
    if (!filter)
        return us_strdup("null");
    us_text text = {0};
    us_text_add(&text, "IntentFilter {");
    add_list(&text, " act=[", &filter->actions);
    add_list(&text, " cat=[", &filter->categories);
    add_list(&text, " scheme=[", &filter->schemes);
    US_EACH(ssp, filter->ssps)
        add_named_pattern(&text, "ssp", ssp);
    US_EACH(authority, filter->authorities) {
        us_text_printf(&text, " host=%s", authority->host);
        if (authority->port >= 0)
            us_text_printf(&text, ":%d", authority->port);
    }
    US_EACH(path, filter->paths)
        add_named_pattern(&text, "path", path);
    US_EACH(group, filter->groups) {
        us_text_add(&text, group->allow ? " allow={" : " block={");
        US_EACH(part, group->parts)
            add_named_pattern(&text, us_uri_part_name(part->part), &part->pattern);
        us_text_add(&text, " }");
    }
    add_list(&text, " typ=[", &filter->types);
    if (filter->priority)
        us_text_printf(&text, " priority=%d", filter->priority);
    us_text_add(&text, " }");
    return us_text_take(&text);
}
