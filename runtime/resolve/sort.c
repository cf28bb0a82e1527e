/* The order of a query's result. */
#include "resolve/inside.h"

/* The platform's keys, packed so that the lower number comes first. */
typedef struct sort_key {
    uint64_t major, minor;
    const us_match *match;
} sort_key;

static uint64_t falling(int32_t value)
{
    return (uint64_t)((int64_t)INT32_MAX - value);
}

static sort_key key_of(const us_match *match)
{
    enum { RANK_BITS = 30 };
    const uint64_t package = (uint64_t)!match->owner->system << RANK_BITS | match->owner->name_rank;
    return (sort_key){.major = falling(match->priority) << 32 | falling(match->preferred_order),
                      .minor = (uint64_t)!match->is_default << 63 | falling(match->code) << (RANK_BITS + 1) |
                               package,
                      .match = match};
}

static bool precedes(const sort_key *left, const sort_key *right)
{
    if (left->major != right->major)
        return left->major < right->major;
    return (left->minor < right->minor) |
           ((left->minor == right->minor) & (left->match->position < right->match->position));
}

static void insertion_sort(sort_key *keys, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const sort_key key = keys[i];
        size_t place = i;
        for (; place && precedes(&key, &keys[place - 1]); place--)
            keys[place] = keys[place - 1];
        keys[place] = key;
    }
}

/* qsort's call for each comparison would be a third of a query's time. */
static void merge_sort(sort_key *keys, size_t count, sort_key *spare)
{
    enum { FEW = 12 };
    if (count <= FEW) {
        insertion_sort(keys, count);
        return;
    }
    const size_t half = count / 2;
    merge_sort(keys, half, spare);
    merge_sort(keys + half, count - half, spare);
    memcpy(spare, keys, half * sizeof *keys);
    const sort_key *left = spare;
    const sort_key *right = keys + half;
    /* No branch hangs on the comparison, which a processor cannot predict. */
    for (sort_key *out = keys; left < spare + half; out++) {
        const sort_key *sides[] = {left, right};
        const bool takes_right = right < keys + count && precedes(right, left);
        *out = *sides[takes_right];
        left += !takes_right;
        right += takes_right;
    }
}

void us_intent_resolver_sortResults(us_matches *matches)
{
    const size_t count = matches->count;
    if (count < 2)
        return;
    us_match *unsorted = us_realloc(NULL, count * (sizeof(us_match) + 2 * sizeof(sort_key)));
    sort_key *keys = mempcpy(unsorted, matches->items, count * sizeof(us_match));
    for (size_t i = 0; i < count; i++)
        keys[i] = key_of(&unsorted[i]);
    merge_sort(keys, count, keys + count);
    for (size_t i = 0; i < count; i++)
        matches->items[i] = *keys[i].match;
    us_free(unsorted);
}
