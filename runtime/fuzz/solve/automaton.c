#include "fuzz/solve/automaton.h"

#include "base/utf8.h"

/* A state is the stage in its upper half, and the units that the stage has taken in its lower half. */
enum { STAGE_SHIFT = 16, TAKEN_MASK = 0xffff };

typedef US_VECTOR(us_stage) stages;

static const us_stage any_unit = {.inverted = true, .least = 1, .most = 1};
static const us_stage any_text = {.inverted = true, .most = US_UNBOUNDED};

void us_units_add(us_units *units, const char *text)
{
    while (*text) {
        const int32_t point = us_utf8_next(&text);
        if (point > 0xffff) {
            US_PUSH(*units, 0xd800 + ((point - 0x10000) >> 10));
            US_PUSH(*units, 0xdc00 + (point & 0x3ff));
        } else {
            US_PUSH(*units, point == US_UTF8_MALFORMED ? US_REPLACEMENT_CHARACTER : point);
        }
    }
}

static us_stage stage_of_unit(us_arena *arena, int32_t unit, int32_t least, int32_t most)
{
    const us_unit_range range = {unit, unit};
    return (us_stage){
        .ranges = us_arena_copy(arena, &range, sizeof range), .range_count = 1, .least = least, .most = most};
}

/* A backslash at the very end stands for U+0000. */
static int32_t take_glob_unit(const us_units *units, size_t *at)
{
    const int32_t unit = units->items[(*at)++];
    if (unit != '\\')
        return unit;
    return *at < units->count ? units->items[(*at)++] : 0;
}

static void add_glob(us_arena *arena, const us_units *units, stages *out)
{
    for (size_t at = 0; at < units->count;) {
        const bool is_wildcard = units->items[at] == '.';
        const int32_t unit = take_glob_unit(units, &at);
        if (at == units->count || units->items[at] != '*') {
            US_PUSH(*out, unit == '.' ? any_unit : stage_of_unit(arena, unit, 1, 1));
            continue;
        }
        at++;
        if (!is_wildcard) {
            US_PUSH(*out, stage_of_unit(arena, unit, 0, US_UNBOUNDED));
            US_LAST(*out).needs_text = true;
        } else if (at == units->count) {
            US_PUSH(*out, any_text);
        } else {
            const int32_t stop = take_glob_unit(units, &at);
            US_PUSH(*out, stage_of_unit(arena, stop, 0, US_UNBOUNDED));
            US_LAST(*out).inverted = true;
            US_PUSH(*out, stage_of_unit(arena, stop, 1, 1));
        }
    }
}

static const uint32_t *fallbacks(us_arena *arena, const us_units *units)
{
    uint32_t *fallback = us_arena_alloc(arena, (units->count + 1) * sizeof *fallback);
    uint32_t border = 0;
    for (size_t i = 1; i < units->count; i++) {
        while (border && units->items[i] != units->items[border])
            border = fallback[border];
        border += units->items[i] == units->items[border];
        fallback[i + 1] = border;
    }
    return fallback;
}

static us_automaton *finish(us_arena *arena, stages *list)
{
    us_automaton *automaton = us_arena_alloc(arena, sizeof *automaton);
    automaton->count = list->count;
    if (list->count)
        automaton->stages = us_arena_copy(arena, list->items, list->count * sizeof *list->items);
    US_VECTOR_FREE(*list);
    return automaton;
}

const us_automaton *us_automaton_of_text(us_arena *arena, const char *text, us_pattern_kind kind)
{
    us_units units = {0};
    stages list = {0};
    us_units_add(&units, text);
    if (kind == US_PATTERN_GLOB) {
        add_glob(arena, &units, &list);
    } else {
        US_EACH(unit, units)
            US_PUSH(list, stage_of_unit(arena, *unit, 1, 1));
    }
    if (kind == US_PATTERN_PREFIX)
        US_PUSH(list, any_text);
    us_automaton *automaton = finish(arena, &list);
    if (kind == US_PATTERN_SUFFIX)
        automaton->fallback = fallbacks(arena, &units);
    US_VECTOR_FREE(units);
    return automaton;
}

const us_automaton *us_automaton_of_pattern(us_arena *arena, const us_pattern *pattern)
{
    if (pattern->kind != US_PATTERN_ADVANCED)
        return us_automaton_of_text(arena, pattern->text, pattern->kind);
    stages list = {0};
    US_EACH(token, pattern->tokens) {
        US_PUSH(list, (us_stage){.ranges = token->ranges.items,
                                 .range_count = token->ranges.count,
                                 .inverted = token->inverted,
                                 .least = token->least,
                                 .most = token->most});
    }
    return finish(arena, &list);
}

static bool stage_takes(const us_stage *stage, int32_t unit)
{
    for (size_t i = 0; i < stage->range_count; i++) {
        if (unit >= stage->ranges[i].first && unit <= stage->ranges[i].last)
            return !stage->inverted;
    }
    return stage->inverted;
}

static uint32_t step_suffix(const us_automaton *automaton, uint32_t state, int32_t unit)
{
    for (;; state = automaton->fallback[state]) {
        if (state < automaton->count && stage_takes(&automaton->stages[state], unit))
            return state + 1;
        if (!state)
            return 0;
    }
}

uint32_t us_automaton_step(const us_automaton *automaton, uint32_t state, int32_t unit)
{
    if (automaton->fallback)
        return step_suffix(automaton, state, unit);
    int32_t taken = (int32_t)(state & TAKEN_MASK);
    for (uint32_t at = state >> STAGE_SHIFT; at < automaton->count && at < TAKEN_MASK; at++, taken = 0) {
        const us_stage *stage = &automaton->stages[at];
        if (taken < stage->most && stage_takes(stage, unit)) {
            /* Past its least, a stage without a limit need not count: that keeps the states finite. */
            const bool counts = stage->most != US_UNBOUNDED || taken < stage->least || !taken;
            return at << STAGE_SHIFT | (uint32_t)(taken + counts);
        }
        if (taken < stage->least)
            break;
    }
    return US_STATE_FAILED;
}

bool us_automaton_accepts(const us_automaton *automaton, uint32_t state)
{
    if (state == US_STATE_FAILED)
        return false;
    if (automaton->fallback)
        return state == automaton->count;
    int32_t taken = (int32_t)(state & TAKEN_MASK);
    for (size_t at = state >> STAGE_SHIFT; at < automaton->count; at++, taken = 0) {
        const us_stage *stage = &automaton->stages[at];
        if (taken < stage->least || (stage->needs_text && !taken))
            return false;
    }
    return true;
}

/* The one unit that a stage stands for, or -1. */
static int32_t fixed_unit(const us_stage *stage)
{
    const bool single = stage->least == 1 && stage->most == 1 && !stage->inverted && stage->range_count == 1;
    return single && stage->ranges[0].first == stage->ranges[0].last ? stage->ranges[0].first : -1;
}

static bool clash_at_end(const us_automaton *left, const us_automaton *right, bool last)
{
    for (size_t i = 0; i < left->count && i < right->count; i++) {
        const int32_t one = fixed_unit(&left->stages[last ? left->count - 1 - i : i]);
        const int32_t other = fixed_unit(&right->stages[last ? right->count - 1 - i : i]);
        if (one < 0 || other < 0)
            return false;
        if (one != other)
            return true;
    }
    return false;
}

bool us_automata_clash(const us_automaton *left, const us_automaton *right)
{
    return clash_at_end(left, right, true) ||
           (!left->fallback && !right->fallback && clash_at_end(left, right, false));
}
