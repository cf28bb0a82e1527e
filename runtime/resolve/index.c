#include "resolve/index.h"

/* One part of a key: a string's number and the role that it plays, or one of the constants below. */
typedef uint32_t word;

enum role { AS_ITSELF, AS_HOST_TAIL, AS_BASE, AS_WILDCARD_BASE, AS_CATEGORY, ROLE_COUNT };
enum { UNKNOWN, ABSENT, ANY }; /* ABSENT: the filter has no such part. ANY: it has, whichever it is. */

typedef struct key {
    word action, scheme, host, type;
} key;

typedef struct us_index_slot {
    key key;
    us_postings postings; /* empty in a free slot */
} slot;

typedef US_VECTOR(word) words;

/* The categories that come after all other bits are given out share this one. */
enum { SHARED_BIT = 63 };

static word known_word(const us_index *index, const char *text, enum role role)
{
    const word number = (word)(uintptr_t)us_map_get(&index->words, text);
    return number ? number * ROLE_COUNT + role : UNKNOWN;
}

static word new_word(us_index *index, const char *text, enum role role)
{
    if (!us_map_get(&index->words, text))
        us_map_put(&index->words, us_arena_strdup(&index->strings, text), (void *)(index->words.count + 1));
    return known_word(index, text, role);
}

static slot *slot_for(const us_index *index, const key *wanted)
{
    uint64_t hash = (wanted->action | (uint64_t)wanted->scheme << 32) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 32 ^ (wanted->host | (uint64_t)wanted->type << 32)) * 0xd6e8feb86659fd93U;
    for (size_t i = hash >> 32;; i++) {
        slot *found = &index->slots[i & (index->slot_capacity - 1)];
        if (!found->postings.count || memcmp(&found->key, wanted, sizeof *wanted) == 0)
            return found;
    }
}

static void grow(us_index *index)
{
    slot *old = index->slots;
    const size_t old_capacity = index->slot_capacity;
    index->slot_capacity = old_capacity ? old_capacity * 2 : 64;
    index->slots = us_alloc(index->slot_capacity * sizeof *index->slots);
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i].postings.count)
            *slot_for(index, &old[i].key) = old[i];
    }
    us_free(old);
}

static void post(us_index *index, const key *under, const us_filter_entry *entry)
{
    if (index->slot_count * 3 >= index->slot_capacity * 2)
        grow(index);
    slot *found = slot_for(index, under);
    found->key = *under;
    index->slot_count += !found->postings.count;
    index->posting_count++;
    if (!found->postings.count || US_LAST(found->postings) != entry)
        US_PUSH(found->postings, entry);
}

/* The next longer ending of `host` that starts with a dot, or NULL. */
static const char *longer_tail(const char *host, const char *tail)
{
    return memrchr(host, '.', (size_t)(tail - host));
}

/* A wildcard host is entered under its last few whole labels, which any host that it takes ends with. */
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

static words words_of(us_index *index, const us_strings *strings, enum role role)
{
    words all = {0};
    US_EACH(string, *strings)
        US_PUSH(all, new_word(index, *string, role));
    return all;
}

static words host_words(us_index *index, const us_filter *filter)
{
    words hosts = {0};
    if (!filter->schemes.count || !filter->authorities.count || filter->ssps.count) {
        US_PUSH(hosts, ABSENT);
        return hosts;
    }
    US_EACH(host, filter->authorities)
        US_PUSH(hosts, host->wild ? new_word(index, longest_tail(host->folded), AS_HOST_TAIL)
                                  : new_word(index, host->folded, AS_ITSELF));
    return hosts;
}

static words type_words(us_index *index, const us_filter *filter)
{
    words types = {0};
    US_PUSH(types, filter->types.count ? ANY : ABSENT);
    US_EACH(type, filter->types) {
        char *base = base_of(*type);
        const bool wildcard = us_type_takes_any_subtype(*type);
        US_PUSH(types, new_word(index, base, wildcard ? AS_WILDCARD_BASE : AS_BASE));
        if (!wildcard)
            US_PUSH(types, new_word(index, *type, AS_ITSELF));
        us_free(base);
    }
    return types;
}

static uint64_t category_bits(us_index *index, const us_filter *filter)
{
    uint64_t bits = 0;
    US_EACH(category, filter->categories) {
        const size_t given = index->categories.count;
        if (!us_map_get(&index->categories, *category))
            us_map_put(&index->categories, *category,
                       (void *)(1 + (given < SHARED_BIT ? given : SHARED_BIT)));
        bits |= UINT64_C(1) << ((uintptr_t)us_map_get(&index->categories, *category) - 1);
    }
    return bits;
}

typedef struct filter_words {
    words actions, schemes, hosts, types, categories;
} filter_words;

/* This keeps the index's size linear in that of the manifests, and gently so once it is far past a device's.
 */
static bool is_oversized(const us_index *index, const filter_words *parts)
{
    enum { MANY_POSTINGS = 500000 };
    const size_t most_keys_per_word = index->posting_count < MANY_POSTINGS ? 32 : 2;
    const double data_keys =
        (double)parts->schemes.count * (double)parts->hosts.count * (double)parts->types.count;
    const size_t total = parts->actions.count + parts->schemes.count + parts->hosts.count +
                         parts->types.count + parts->categories.count;
    return (double)parts->actions.count * (data_keys + (double)parts->categories.count) >
           (double)(most_keys_per_word * total);
}

static void post_under_action(us_index *index, word action, const filter_words *parts,
                              const us_filter_entry *entry)
{
    US_EACH(category, parts->categories)
        post(index, &(key){action, ANY, ANY, *category}, entry);
    US_EACH(scheme, parts->schemes) {
        US_EACH(host, parts->hosts) {
            US_EACH(type, parts->types)
                post(index, &(key){action, *scheme, *host, *type}, entry);
        }
    }
}

static bool checks_path(const us_filter *filter)
{
    return filter->schemes.count && filter->authorities.count && filter->paths.count;
}

static int32_t plain_code(const us_filter *filter)
{
    bool plain = !filter->ssps.count && !filter->groups.count;
    US_EACH(authority, filter->authorities)
        plain = plain && !authority->wild && authority->port < 0;
    if (!plain)
        return 0;
    if (filter->types.count)
        return US_MATCH_CATEGORY_TYPE + US_MATCH_ADJUSTMENT_NORMAL;
    if (!filter->schemes.count)
        return US_MATCH_CATEGORY_EMPTY + US_MATCH_ADJUSTMENT_NORMAL;
    if (checks_path(filter))
        return US_MATCH_CATEGORY_PATH + US_MATCH_ADJUSTMENT_NORMAL;
    return (filter->authorities.count ? US_MATCH_CATEGORY_HOST : US_MATCH_CATEGORY_SCHEME) +
           US_MATCH_ADJUSTMENT_NORMAL;
}

void us_index_add(us_index *index, us_filter_entry *entry)
{
    const us_filter *filter = entry->filter;
    filter_words parts = {.actions = words_of(index, &filter->actions, AS_ITSELF),
                          .schemes = words_of(index, &filter->schemes, AS_ITSELF),
                          .hosts = host_words(index, filter),
                          .types = type_words(index, filter),
                          .categories = words_of(index, &filter->categories, AS_CATEGORY)};
    US_PUSH(parts.actions, ANY);
    if (!parts.schemes.count)
        US_PUSH(parts.schemes, ABSENT);
    entry->category_bits = category_bits(index, filter);
    entry->plain_code = plain_code(filter);
    entry->checks_path = checks_path(filter);
    if (is_oversized(index, &parts)) {
        US_PUSH(index->oversized, entry);
    } else {
        US_EACH(action, parts.actions)
            post_under_action(index, *action, &parts, entry);
    }
    US_VECTOR_FREE(parts.actions);
    US_VECTOR_FREE(parts.schemes);
    US_VECTOR_FREE(parts.hosts);
    US_VECTOR_FREE(parts.types);
    US_VECTOR_FREE(parts.categories);
}

void us_index_clear(us_index *index)
{
    for (size_t i = 0; i < index->slot_capacity; i++)
        US_VECTOR_FREE(index->slots[i].postings);
    us_free(index->slots);
    us_map_free(&index->words);
    us_map_free(&index->categories);
    us_arena_free(&index->strings);
    US_VECTOR_FREE(index->oversized);
    *index = (us_index){0};
}

/* The keys of one intent: its action, with each place and each type. */
typedef struct lookup {
    const us_index *index;
    word action;
    struct {
        word scheme, host;
    } places[US_MOST_PLACES];
    struct {
        word type;
        int32_t list;
    } types[US_MOST_TYPE_KEYS];
    size_t place_count, type_count;
} lookup;

static void add_place(lookup *keys, word scheme, word host)
{
    keys->places[keys->place_count].scheme = scheme;
    keys->places[keys->place_count].host = host;
    keys->place_count += scheme != UNKNOWN && host != UNKNOWN;
}

static void add_type(lookup *keys, word type, int32_t list)
{
    keys->types[keys->type_count].type = type;
    keys->types[keys->type_count].list = list;
    keys->type_count += type != UNKNOWN;
}

static void find_places(lookup *keys, const us_uri *uri, bool typed)
{
    const char *name = uri ? uri->scheme : NULL;
    if (!name || (typed && us_scheme_is_local(name)))
        add_place(keys, ABSENT, ABSENT);
    const word scheme = name || typed ? known_word(keys->index, name ? name : "", AS_ITSELF) : UNKNOWN;
    add_place(keys, scheme, ABSENT);
    if (scheme == UNKNOWN || !uri || !uri->host)
        return;
    char *allocated;
    const char *host = us_host_folded(uri->host, &allocated);
    add_place(keys, scheme, known_word(keys->index, host, AS_ITSELF));
    const char *tail = host + strlen(host);
    for (int labels = 0; tail && labels <= US_HOST_TAIL_LABELS; labels++, tail = longer_tail(host, tail))
        add_place(keys, scheme, known_word(keys->index, tail, AS_HOST_TAIL));
    us_free(allocated);
}

static void find_types(lookup *keys, const char *type)
{
    const us_index *index = keys->index;
    char *base = base_of(type);
    if (!*base || !type[strlen(base)] || us_streq(base, "*")) {
        add_type(keys, ANY, US_NO_LIST);
    } else {
        add_type(keys,
                 us_type_takes_any_subtype(type) ? known_word(index, base, AS_BASE)
                                                 : known_word(index, type, AS_ITSELF),
                 US_FIRST_LIST);
        add_type(keys, known_word(index, base, AS_WILDCARD_BASE), US_BASE_WILDCARD_LIST);
        add_type(keys, known_word(index, "*", AS_WILDCARD_BASE), US_FULL_WILDCARD_LIST);
    }
    us_free(base);
}

static void add_run(us_candidates *candidates, const us_postings *postings, int32_t list)
{
    if (!postings->count)
        return;
    const bool categories_known = !(candidates->category_bits >> SHARED_BIT);
    candidates->runs[candidates->run_count++] = (struct us_candidate_run){
        postings->items, postings->items + postings->count, categories_known ? list : US_NO_LIST};
    candidates->size += postings->count;
}

/* MAIN with HOME must not wade through every launcher entry. */
static void narrow_by_categories(const lookup *keys, const us_intent *intent, us_candidates *candidates)
{
    enum { FEW = 16 };
    for (size_t i = 0; i < intent->categories.count && candidates->size > FEW; i++) {
        const word category = known_word(keys->index, intent->categories.items[i], AS_CATEGORY);
        const us_postings *postings =
            &slot_for(keys->index, &(key){keys->action, ANY, ANY, category})->postings;
        if (postings->count < candidates->size / 2) {
            candidates->run_count = candidates->size = 0;
            add_run(candidates, postings, US_NO_LIST);
        }
    }
}

static void find_runs(const us_index *index, const us_intent *intent, const char *type,
                      us_candidates *candidates)
{
    lookup keys = {.index = index,
                   .action = intent->action ? known_word(index, intent->action, AS_ITSELF) : ANY};
    const bool has_scheme = intent->data && intent->data->scheme;
    const bool has_key = type || has_scheme || (intent->action && !intent->data);
    if (keys.action == UNKNOWN || !index->slot_count || !has_key)
        return;
    find_places(&keys, intent->data, type);
    if (type)
        find_types(&keys, type);
    else
        add_type(&keys, ABSENT, has_scheme ? US_SCHEME_LIST : US_FIRST_LIST);
    for (size_t place = 0; place < keys.place_count; place++) {
        for (size_t i = 0; i < keys.type_count; i++) {
            const key wanted = {keys.action, keys.places[place].scheme, keys.places[place].host,
                                keys.types[i].type};
            add_run(candidates, &slot_for(index, &wanted)->postings, keys.types[i].list);
        }
    }
    narrow_by_categories(&keys, intent, candidates);
}

void us_index_find(const us_index *index, const us_intent *intent, const char *type,
                   us_candidates *candidates)
{
    candidates->run_count = candidates->size = candidates->category_bits = 0;
    US_EACH(category, intent->categories) {
        const uintptr_t place = (uintptr_t)us_map_get(&index->categories, *category);
        if (!place)
            return;
        candidates->category_bits |= UINT64_C(1) << (place - 1);
    }
    find_runs(index, intent, type, candidates);
    add_run(candidates, &index->oversized, US_NO_LIST);
}

static const us_filter_entry *take_first(us_candidates *candidates, int32_t *list)
{
    const us_filter_entry *first = *candidates->runs[0].next;
    if (candidates->run_count == 1) {
        *list = candidates->runs[0].list;
        candidates->run_count -= ++candidates->runs[0].next == candidates->runs[0].end;
        return first;
    }
    for (size_t i = 1; i < candidates->run_count; i++) {
        if ((*candidates->runs[i].next)->sequence < first->sequence)
            first = *candidates->runs[i].next;
    }
    *list = US_SCHEME_LIST;
    for (size_t i = candidates->run_count; i-- > 0;) {
        struct us_candidate_run *run = &candidates->runs[i];
        if (*run->next != first)
            continue;
        *list = run->list < *list ? run->list : *list;
        if (++run->next == run->end)
            *run = candidates->runs[--candidates->run_count];
    }
    return first;
}

const us_filter_entry *us_candidates_next(us_candidates *candidates, int32_t *list)
{
    while (candidates->run_count) {
        const us_filter_entry *entry = take_first(candidates, list);
        if ((entry->category_bits & candidates->category_bits) == candidates->category_bits)
            return entry;
    }
    return NULL;
}
