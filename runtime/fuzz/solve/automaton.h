/* Android's patterns never backtrack, so each is a deterministic automaton over UTF-16 units. */
#ifndef US_FUZZ_SOLVE_AUTOMATON_H
#define US_FUZZ_SOLVE_AUTOMATON_H

#include "base/arena.h"
#include "content/pattern.h"

/* A run starts in state 0, and must not be longer than US_AUTOMATON_MAX_TEXT units. */
#define US_STATE_FAILED UINT32_MAX
enum { US_AUTOMATON_MAX_TEXT = 30000 };

typedef US_VECTOR(int32_t) us_units;

/* Takes as many units of its set as it can, and gives none back. */
typedef struct us_stage {
    const us_unit_range *ranges;
    size_t range_count;
    bool inverted;
    bool needs_text; /* a glob's `c*` fails if the text ends before it */
    int32_t least, most;
} us_stage;

typedef struct us_automaton {
    const us_stage *stages;
    size_t count;
    const uint32_t *fallback; /* only for a suffix: where to go on after a mismatch, for each state */
} us_automaton;

/* Both live in `arena`. The first borrows from `pattern`; the second takes any kind but the advanced. */
const us_automaton *us_automaton_of_pattern(us_arena *arena, const us_pattern *pattern);
const us_automaton *us_automaton_of_text(us_arena *arena, const char *text, us_pattern_kind kind);

uint32_t us_automaton_step(const us_automaton *automaton, uint32_t state, int32_t unit);
bool us_automaton_accepts(const us_automaton *automaton, uint32_t state);

/* A quick test, by their fixed ends alone. If it is true, no text is accepted by both. */
bool us_automata_clash(const us_automaton *left, const us_automaton *right);

void us_units_add(us_units *units, const char *text);

#endif
