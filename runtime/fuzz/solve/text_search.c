/* A breadth-first walk of the automata's product, with one unit for each class that they tell apart. */
#include "fuzz/solve/text_search.h"

#include "base/utf8.h"

#include <stdlib.h>

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, PAST_SURROGATES = 0xe000, PAST_UNITS = 0x10000 };
enum { NEXT_SEGMENT = -1, MAX_NODES = US_AUTOMATON_MAX_TEXT - 100 };

/* A place is a row of words: the segment, whether a low surrogate must follow, and each demand's state. */
enum { SEGMENT, IN_PAIR, STATES, MAX_WIDTH = STATES + US_MAX_DEMANDS };

typedef struct node {
    uint32_t parent;
    int32_t unit;
} node;

typedef struct search {
    const us_text_puzzle *puzzle;
    size_t width;
    us_units alphabet;
    bool has_surrogates, allows_halves;
    US_VECTOR(node) nodes;
    uint32_t *places; /* `width` words for each node */
    uint32_t *slots;  /* a hash table of node numbers plus one */
    size_t slot_count;
} search;

void us_text_puzzle_add(us_text_puzzle *puzzle, const us_automaton *automaton, bool refuses, int32_t segment)
{
    if (puzzle->demand_count < US_MAX_DEMANDS)
        puzzle->demands[puzzle->demand_count] = (us_demand){automaton, refuses, segment};
    puzzle->demand_count++;
}

/* Lower for a unit that reads better in a witness. */
static int32_t ugliness(int32_t unit)
{
    if (unit >= 'a' && unit <= 'z')
        return unit - 'a';
    if (unit >= '0' && unit <= '9')
        return 100 + unit;
    if (unit >= 'A' && unit <= 'Z')
        return 200 + unit;
    return (unit > ' ' && unit < 0x7f ? 300 : 500) + unit;
}

static int by_value(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

static int by_ugliness(const void *left, const void *right)
{
    return ugliness(*(const int32_t *)left) - ugliness(*(const int32_t *)right);
}

static int32_t plainest_unit(int32_t first, int32_t past)
{
    int32_t best = first;
    for (int32_t unit = first; unit < past && unit < 0x7f; unit++)
        best = ugliness(unit) < ugliness(best) ? unit : best;
    return best;
}

static void add_cuts(us_units *cuts, const us_automaton *automaton)
{
    for (size_t i = 0; i < automaton->count; i++) {
        for (size_t r = 0; r < automaton->stages[i].range_count; r++) {
            US_PUSH(*cuts, automaton->stages[i].ranges[r].first);
            US_PUSH(*cuts, automaton->stages[i].ranges[r].last + 1);
        }
    }
}

static void choose_alphabet(search *s)
{
    us_units cuts = {0};
    US_PUSH(cuts, 0);
    US_PUSH(cuts, PAST_UNITS);
    for (size_t i = 0; i < s->puzzle->demand_count; i++)
        add_cuts(&cuts, s->puzzle->demands[i].automaton);
    US_EACH(cut, cuts)
        s->has_surrogates |= *cut >= HIGH_SURROGATE && *cut <= PAST_SURROGATES;
    for (int32_t cut = HIGH_SURROGATE; s->has_surrogates && cut <= PAST_SURROGATES; cut += 0x400)
        US_PUSH(cuts, cut);
    qsort(cuts.items, cuts.count, sizeof *cuts.items, by_value);
    for (size_t i = 1; i < cuts.count; i++) {
        if (cuts.items[i - 1] < cuts.items[i])
            US_PUSH(s->alphabet, plainest_unit(cuts.items[i - 1], cuts.items[i]));
    }
    qsort(s->alphabet.items, s->alphabet.count, sizeof *s->alphabet.items, by_ugliness);
    US_VECTOR_FREE(cuts);
}

static uint32_t *find_slot(const search *s, const uint32_t *place)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < s->width; i++)
        hash = (hash + place[i] + 1) * 0x9e3779b97f4a7c15U;
    for (size_t at = hash >> 40;; at++) {
        uint32_t *slot = &s->slots[at & (s->slot_count - 1)];
        if (!*slot || memcmp(s->places + (*slot - 1) * s->width, place, s->width * sizeof *place) == 0)
            return slot;
    }
}

static void grow(search *s)
{
    s->slot_count = s->slot_count ? s->slot_count * 4 : 128;
    s->places = us_realloc(s->places, s->slot_count / 2 * s->width * sizeof *s->places);
    us_free(s->slots);
    s->slots = us_alloc(s->slot_count * sizeof *s->slots);
    for (size_t i = 0; i < s->nodes.count; i++)
        *find_slot(s, s->places + i * s->width) = (uint32_t)i + 1;
}

static void visit(search *s, const uint32_t *place, size_t parent, int32_t unit)
{
    if (s->nodes.count == s->slot_count / 2)
        grow(s);
    uint32_t *slot = find_slot(s, place);
    if (*slot)
        return;
    memcpy(s->places + s->nodes.count * s->width, place, s->width * sizeof *place);
    US_PUSH(s->nodes, (node){(uint32_t)parent, unit});
    *slot = (uint32_t)s->nodes.count;
}

/* False if a demand can no longer be met. `segment` is US_WHOLE_TEXT for a unit of an opening. */
static bool feed(const search *s, uint32_t *place, int32_t segment, int32_t unit)
{
    for (size_t i = 0; i < s->puzzle->demand_count; i++) {
        const us_demand *demand = &s->puzzle->demands[i];
        uint32_t *state = &place[STATES + i];
        if ((demand->segment != segment && demand->segment != US_WHOLE_TEXT) || *state == US_STATE_FAILED)
            continue;
        *state = us_automaton_step(demand->automaton, *state, unit);
        if (*state == US_STATE_FAILED && !demand->refuses)
            return false;
    }
    return true;
}

static bool open_segment(const search *s, uint32_t *place)
{
    for (const char *c = s->puzzle->openings[place[SEGMENT]]; c && *c; c++) {
        if (!feed(s, place, US_WHOLE_TEXT, *c))
            return false;
    }
    return true;
}

/* Whether the demands on `segment` are met. Their states are cleared, so that equal futures meet. */
static bool settle(const search *s, uint32_t *place, int32_t segment)
{
    for (size_t i = 0; i < s->puzzle->demand_count; i++) {
        const us_demand *demand = &s->puzzle->demands[i];
        if (demand->segment != segment)
            continue;
        if (us_automaton_accepts(demand->automaton, place[STATES + i]) == demand->refuses)
            return false;
        place[STATES + i] = 0;
    }
    return true;
}

/* Visits every place that follows a node. True if the node itself ends a solution. */
static bool expand(search *s, size_t at)
{
    uint32_t from[MAX_WIDTH], to[MAX_WIDTH];
    memcpy(from, s->places + at * s->width, s->width * sizeof *from);
    memcpy(to, from, s->width * sizeof *to);
    if (!from[IN_PAIR] && settle(s, to, (int32_t)from[SEGMENT])) {
        if (++to[SEGMENT] == s->puzzle->segment_count) {
            if (settle(s, to, US_WHOLE_TEXT))
                return true;
        } else if (open_segment(s, to)) {
            visit(s, to, at, NEXT_SEGMENT);
        }
    }
    US_EACH(unit, s->alphabet) {
        if (!s->allows_halves && (*unit >= LOW_SURROGATE && *unit < PAST_SURROGATES) != from[IN_PAIR])
            continue;
        memcpy(to, from, s->width * sizeof *to);
        to[IN_PAIR] = !s->allows_halves && *unit >= HIGH_SURROGATE && *unit < LOW_SURROGATE;
        if (feed(s, to, (int32_t)from[SEGMENT], *unit))
            visit(s, to, at, *unit);
    }
    return false;
}

static void write_bodies(const search *s, size_t last, us_text *bodies)
{
    us_units reversed = {0};
    for (size_t at = last; at; at = s->nodes.items[at].parent)
        US_PUSH(reversed, s->nodes.items[at].unit);
    for (size_t i = 0; i < s->puzzle->segment_count; i++)
        us_text_clear(&bodies[i]);
    for (size_t i = reversed.count; i--;) {
        int32_t point = reversed.items[i];
        if (point >= HIGH_SURROGATE && point < LOW_SURROGATE)
            point = PAST_UNITS + ((point - HIGH_SURROGATE) << 10) + reversed.items[--i] - LOW_SURROGATE;
        if (point == NEXT_SEGMENT)
            bodies++;
        else
            us_text_add_code_point(bodies, point);
    }
    US_VECTOR_FREE(reversed);
}

static us_solvability walk(search *s, us_text *bodies, int64_t *budget)
{
    uint32_t start[MAX_WIDTH] = {0};
    if (!open_segment(s, start))
        return US_IMPOSSIBLE;
    choose_alphabet(s);
    visit(s, start, 0, 0);
    for (size_t at = 0; at < s->nodes.count; at++) {
        if (at == MAX_NODES || --*budget < 0)
            return US_UNDECIDED;
        if (!expand(s, at))
            continue;
        if (s->allows_halves)
            return US_UNDECIDED;
        write_bodies(s, at, bodies);
        return US_SOLVED;
    }
    return US_IMPOSSIBLE;
}

static us_solvability search_once(const us_text_puzzle *puzzle, bool allows_halves, us_text *bodies,
                                  int64_t *budget)
{
    search s = {.puzzle = puzzle, .width = STATES + puzzle->demand_count, .allows_halves = allows_halves};
    const us_solvability verdict = walk(&s, bodies, budget);
    US_VECTOR_FREE(s.alphabet);
    US_VECTOR_FREE(s.nodes);
    us_free(s.places);
    us_free(s.slots);
    /* A Java string may hold half of a surrogate pair. That gives no witness here, but it spoils the proof.
     */
    return verdict == US_IMPOSSIBLE && s.has_surrogates && !allows_halves
               ? search_once(puzzle, true, bodies, budget)
               : verdict;
}

us_solvability us_text_search(const us_text_puzzle *puzzle, us_text *bodies, int64_t *budget)
{
    if (puzzle->demand_count > US_MAX_DEMANDS || --*budget < 0)
        return US_UNDECIDED;
    return search_once(puzzle, false, bodies, budget);
}
