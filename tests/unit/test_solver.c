/* The fuzzer's solver against the real matcher: on random patterns, and on every text up to a length. */
#include "fuzz/mutate/random.h"
#include "fuzz/solve/text_search.h"
#include "unit.h"

enum { PATTERNS = 1500, LONGEST_TEXT = 5 };

static const char alphabet[] = "ab./";

static us_pattern any_pattern(us_random *random)
{
    static const char *const plain[] = {"a", "b", ".", "/"};
    static const char *const glob[] = {"a", "b", ".", "/", "*", ".*", "\\.", "\\", "a*"};
    static const char *const advanced[] = {"a",    "b", ".", "/",   "\\.",   "[ab]",
                                           "[^a]", "*", "+", "{2}", "{1,2}", "{2,}"};
    static const us_pattern_kind kinds[] = {US_PATTERN_LITERAL, US_PATTERN_PREFIX, US_PATTERN_SUFFIX,
                                            US_PATTERN_GLOB,    US_PATTERN_GLOB,   US_PATTERN_ADVANCED,
                                            US_PATTERN_ADVANCED};
    us_pattern pattern;
    us_text text = {0};
    us_pattern_kind kind;
    do {
        kind = US_PICK(random, kinds);
        us_text_clear(&text);
        for (size_t pieces = us_random_below(random, 5); pieces--;)
            us_text_add(&text, kind == US_PATTERN_GLOB       ? US_PICK(random, glob)
                               : kind == US_PATTERN_ADVANCED ? US_PICK(random, advanced)
                                                             : US_PICK(random, plain));
    } while (!us_pattern_init(&pattern, us_text_string(&text), kind, NULL));
    us_text_free(&text);
    return pattern;
}

/* Counts through all texts of the alphabet, shortest first. False past the longest. */
static bool next_text(char text[LONGEST_TEXT + 2])
{
    char *at = text;
    for (; *at == '/'; at++)
        *at = alphabet[0];
    *at = *at ? strchr(alphabet, *at)[1] : alphabet[0];
    return at - text < LONGEST_TEXT;
}

static bool accepts(const us_automaton *automaton, const char *text)
{
    uint32_t state = 0;
    for (; *text && state != US_STATE_FAILED; text++)
        state = us_automaton_step(automaton, state, *text);
    return us_automaton_accepts(automaton, state);
}

TEST(an_automaton_takes_the_texts_that_its_pattern_takes)
{
    us_random random = us_random_stream(1, 0);
    us_arena arena = {0};
    for (size_t i = 0; i < PATTERNS; i++) {
        us_pattern pattern = any_pattern(&random);
        const us_automaton *automaton = us_automaton_of_pattern(&arena, &pattern);
        char text[LONGEST_TEXT + 2] = "";
        do {
            if (accepts(automaton, text) != us_pattern_matches(&pattern, text))
                fail_msg("%s \"%s\" on \"%s\"", us_pattern_kind_name(pattern.kind), pattern.text, text);
        } while (next_text(text));
        us_pattern_release(&pattern);
    }
    us_arena_free(&arena);
}

static size_t count_units(const char *text)
{
    us_units units = {0};
    us_units_add(&units, text);
    const size_t count = units.count;
    US_VECTOR_FREE(units);
    return count;
}

static bool solves(const us_pattern pair[2], bool second_refuses, const char *text)
{
    return us_pattern_matches(&pair[0], text) && us_pattern_matches(&pair[1], text) != second_refuses;
}

TEST(a_search_gives_a_shortest_text_or_a_true_proof)
{
    us_random random = us_random_stream(2, 0);
    us_arena arena = {0};
    us_text found = {0};
    size_t verdicts[US_SOLVED + 1] = {0};
    for (size_t i = 0; i < PATTERNS; i++) {
        us_pattern pair[] = {any_pattern(&random), any_pattern(&random)};
        const bool refuses = i % 3 == 0;
        us_text_puzzle puzzle = {.segment_count = 1};
        us_text_puzzle_add(&puzzle, us_automaton_of_pattern(&arena, &pair[0]), false, 0);
        us_text_puzzle_add(&puzzle, us_automaton_of_pattern(&arena, &pair[1]), refuses, 0);
        const us_solvability verdict = us_text_search(&puzzle, &found, &(int64_t){100000});
        verdicts[verdict]++;
        if (verdict == US_SOLVED) {
            assert_true(solves(pair, refuses, us_text_string(&found)));
            assert_true(refuses ||
                        !us_automata_clash(puzzle.demands[0].automaton, puzzle.demands[1].automaton));
        }
        char text[LONGEST_TEXT + 2] = "";
        do {
            if (solves(pair, refuses, text) &&
                (verdict != US_SOLVED || strlen(text) < count_units(us_text_string(&found))))
                fail_msg("\"%s\" and \"%s\" meet in \"%s\"", pair[0].text, pair[1].text, text);
        } while (next_text(text));
        us_pattern_release(&pair[0]);
        us_pattern_release(&pair[1]);
    }
    assert_true(verdicts[US_SOLVED] > PATTERNS / 5 && verdicts[US_IMPOSSIBLE] > PATTERNS / 5);
    assert_int_equal(verdicts[US_UNDECIDED], 0);
    us_text_free(&found);
    us_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_automaton_takes_the_texts_that_its_pattern_takes),
        cmocka_unit_test(a_search_gives_a_shortest_text_or_a_true_proof),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
