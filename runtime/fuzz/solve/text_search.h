/* The shortest text that some automata accept and others refuse, or the proof that there is none. */
#ifndef US_FUZZ_SOLVE_TEXT_SEARCH_H
#define US_FUZZ_SOLVE_TEXT_SEARCH_H

#include "base/text.h"
#include "fuzz/solve/automaton.h"

/* In rising order of hope, so that the verdict on several ways is the greatest of theirs. */
typedef enum us_solvability { US_IMPOSSIBLE, US_UNDECIDED, US_SOLVED } us_solvability;

enum { US_MAX_SEGMENTS = 5, US_MAX_DEMANDS = 24, US_WHOLE_TEXT = -1 };

typedef struct us_demand {
    const us_automaton *automaton;
    bool refuses;
    int32_t segment; /* the one that it reads; US_WHOLE_TEXT reads all, with their openings */
} us_demand;

/* The text is a row of segments. Each has a fixed opening in ASCII, and then a body that is searched for. */
typedef struct us_text_puzzle {
    const char *openings[US_MAX_SEGMENTS]; /* NULL is "" */
    size_t segment_count;
    us_demand demands[US_MAX_DEMANDS];
    size_t demand_count; /* counts on past US_MAX_DEMANDS, and the verdict is then US_UNDECIDED */
} us_text_puzzle;

void us_text_puzzle_add(us_text_puzzle *puzzle, const us_automaton *automaton, bool refuses, int32_t segment);

/* Fills one of `bodies` for each segment. Each state that it visits is taken off `*budget`. */
us_solvability us_text_search(const us_text_puzzle *puzzle, us_text *bodies, int64_t *budget);

#endif
