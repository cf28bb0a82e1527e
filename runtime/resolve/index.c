#include "resolve/index.h"

#include "resolve/query.h"

static void post(us_index *index, us_index_key kind, const char *key, const us_filter_entry *entry)
{
    us_postings *postings = us_map_get(&index->postings[kind], key);
    if (!postings) {
        postings = us_arena_alloc(&index->keys, sizeof *postings);
        us_map_put(&index->postings[kind], us_arena_strdup(&index->keys, key), postings);
    }
    if (!postings->count || US_LAST(*postings) != entry)
        US_PUSH(*postings, entry);
}

static void post_each(us_index *index, us_index_key kind, const us_strings *keys,
                      const us_filter_entry *entry)
{
    US_EACH(key, *keys)
        post(index, kind, *key, entry);
}

/* The next longer ending of `host` that starts with a dot, or NULL. */
static const char *longer_tail(const char *host, const char *tail)
{
    return memrchr(host, '.', (size_t)(tail - host));
}

static const char *longest_tail(const char *suffix)
{
    const char *tail = suffix + strlen(suffix);
    for (int labels = 0; labels < US_HOST_TAIL_LABELS && longer_tail(suffix, tail); labels++)
        tail = longer_tail(suffix, tail);
    return tail;
}

static char *base_of(const char *type)
{
    return us_strndup(type, strcspn(type, "/"));
}

static bool takes_any_subtype(const char *type)
{
    return us_streq(strchr(type, '/'), "/*");
}

void us_index_add(us_index *index, const us_filter_entry *entry)
{
    const us_filter *filter = entry->filter;
    post_each(index, US_KEY_ACTION, &filter->actions, entry);
    post_each(index, US_KEY_CATEGORY, &filter->categories, entry);
    post_each(index, US_KEY_SCHEME, &filter->schemes, entry);
    if (!filter->schemes.count && !filter->types.count)
        post_each(index, US_KEY_DATALESS_ACTION, &filter->actions, entry);
    if (!filter->authorities.count || filter->ssps.count)
        post_each(index, US_KEY_HOSTLESS_SCHEME, &filter->schemes, entry);
    US_EACH(authority, filter->authorities) {
        if (authority->wild)
            post(index, US_KEY_HOST_TAIL, longest_tail(authority->folded), entry);
        else
            post(index, US_KEY_HOST, authority->folded, entry);
    }
    US_EACH(type, filter->types) {
        char *base = base_of(*type);
        post(index, US_KEY_TYPE_BASE, "", entry);
        post(index, US_KEY_TYPE_BASE, base, entry);
        if (takes_any_subtype(*type))
            post(index, US_KEY_WILDCARD_BASE, base, entry);
        else
            post(index, US_KEY_TYPE, *type, entry);
        us_free(base);
    }
}

void us_index_clear(us_index *index)
{
    for (us_map *map = index->postings; map < index->postings + US_KEY_COUNT; map++) {
        for (size_t i = 0; i < map->capacity; i++) {
            us_postings *postings = map->entries[i].value;
            if (postings)
                US_VECTOR_FREE(*postings);
        }
        us_map_free(map);
    }
    us_arena_free(&index->keys);
    *index = (us_index){0};
}

static void start(us_candidates *candidates)
{
    candidates->list_count = candidates->size = 0;
}

static void include(us_candidates *candidates, const us_index *index, us_index_key kind, const char *key)
{
    const us_postings *postings = us_map_get(&index->postings[kind], key);
    if (!postings)
        return;
    candidates->lists[candidates->list_count].next = postings->items;
    candidates->lists[candidates->list_count++].end = postings->items + postings->count;
    candidates->size += postings->count;
}

static void include_uri(us_candidates *candidates, const us_index *index, const us_uri *uri)
{
    include(candidates, index, US_KEY_HOSTLESS_SCHEME, uri->scheme);
    if (!uri->host)
        return;
    char *allocated;
    const char *host = us_host_folded(uri->host, &allocated);
    include(candidates, index, US_KEY_HOST, host);
    const char *tail = host + strlen(host);
    for (int labels = 0; tail && labels <= US_HOST_TAIL_LABELS; labels++, tail = longer_tail(host, tail))
        include(candidates, index, US_KEY_HOST_TAIL, tail);
    us_free(allocated);
}

static void include_type(us_candidates *candidates, const us_index *index, const char *type)
{
    if (us_streq(type, "*/*")) {
        include(candidates, index, US_KEY_TYPE_BASE, "");
        return;
    }
    char *base = base_of(type);
    include(candidates, index, US_KEY_TYPE, type);
    include(candidates, index, takes_any_subtype(type) ? US_KEY_TYPE_BASE : US_KEY_WILDCARD_BASE, base);
    include(candidates, index, US_KEY_WILDCARD_BASE, "*");
    us_free(base);
}

/* With this few, trying them costs less than another look-up. */
static bool few_enough(const us_candidates *candidates)
{
    return candidates->size <= 4;
}

static void narrow_by_key(us_candidates *best, const us_index *index, us_index_key kind, const char *key)
{
    if (!key || few_enough(best))
        return;
    const us_postings *postings = us_map_get(&index->postings[kind], key);
    if (postings && postings->count >= best->size)
        return;
    start(best);
    include(best, index, kind, key);
}

void us_index_find(const us_index *index, const us_intent *intent, const char *type,
                   us_candidates *candidates)
{
    const char *scheme = us_uri_scheme(intent->data);
    const bool needs_scheme = scheme && !(type && us_scheme_is_local(scheme));
    start(candidates);
    if (needs_scheme)
        include_uri(candidates, index, intent->data);
    else if (type)
        include_type(candidates, index, type);
    else if (intent->action)
        include(candidates, index, US_KEY_DATALESS_ACTION, intent->action);
    if (needs_scheme && type && !few_enough(candidates)) {
        us_candidates typed = {0};
        include_type(&typed, index, type);
        if (typed.size < candidates->size)
            *candidates = typed;
    }
    narrow_by_key(candidates, index, US_KEY_SCHEME, needs_scheme ? scheme : NULL);
    narrow_by_key(candidates, index, US_KEY_ACTION, intent->action);
    US_EACH(category, intent->categories)
        narrow_by_key(candidates, index, US_KEY_CATEGORY, *category);
}

const us_filter_entry *us_candidates_next(us_candidates *candidates)
{
    if (!candidates->list_count)
        return NULL;
    const us_filter_entry *first = *candidates->lists[0].next;
    for (size_t i = 1; i < candidates->list_count; i++) {
        if ((*candidates->lists[i].next)->sequence < first->sequence)
            first = *candidates->lists[i].next;
    }
    for (size_t i = candidates->list_count; i-- > 0;) {
        if (*candidates->lists[i].next == first && ++candidates->lists[i].next == candidates->lists[i].end)
            candidates->lists[i] = candidates->lists[--candidates->list_count];
    }
    return first;
}

/* Android's own lists, in the order in which it tries them. */
enum { NO_LIST = -1, FIRST_LIST, BASE_WILDCARD_LIST, FULL_WILDCARD_LIST, SCHEME_LIST };

static int32_t type_list_of(const us_filter *filter, const char *action, const char *type)
{
    const size_t base = strcspn(type, "/");
    if (!base || !type[base])
        return NO_LIST;
    if (base == 1 && type[0] == '*')
        return action && filter->types.count && us_strings_contain(&filter->actions, action) ? FIRST_LIST
                                                                                             : NO_LIST;
    int32_t list = NO_LIST;
    US_EACH(declared, filter->types) {
        const bool same_base = strncmp(*declared, type, base + 1) == 0;
        if (same_base && takes_any_subtype(*declared))
            list = BASE_WILDCARD_LIST;
        else if (same_base && (takes_any_subtype(type) || us_streq(*declared, type)))
            return FIRST_LIST;
        else if (list == NO_LIST && us_streq(*declared, "*/*"))
            list = FULL_WILDCARD_LIST;
    }
    return list;
}

int32_t us_index_list_of(const us_filter *filter, const us_intent *intent, const char *type)
{
    const int32_t list = type ? type_list_of(filter, intent->action, type) : NO_LIST;
    const char *scheme = us_uri_scheme(intent->data);
    if (list != NO_LIST)
        return list;
    if (scheme)
        return us_strings_contain(&filter->schemes, scheme) ? SCHEME_LIST : NO_LIST;
    const bool dataless = !type && !filter->schemes.count && !filter->types.count;
    return dataless && intent->action && us_strings_contain(&filter->actions, intent->action) ? FIRST_LIST
                                                                                              : NO_LIST;
}
