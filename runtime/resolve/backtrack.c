/* What a pattern would match if it backtracked like a regular expression. */
#include "content/java.h"
#include "resolve/traps.h"

/* `reached[i]` says whether the tokens so far can take exactly the first i units. */
static void advance(bool *reached, const us_pattern_token *token, const us_units *text)
{
    size_t *reached_before = us_alloc((text->count + 2) * sizeof *reached_before);
    for (size_t i = 0; i <= text->count; i++)
        reached_before[i + 1] = reached_before[i] + reached[i];
    const size_t least = token->least > 0 ? (size_t)token->least : 0;
    const size_t most = token->most > 0 ? (size_t)token->most : 0;
    for (size_t end = 0, run = 0; end <= text->count; end++) {
        run = end && us_pattern_token_accepts(token, text->items[end - 1]) ? run + 1 : 0;
        const size_t longest = run < most ? run : most;
        reached[end] = longest >= least && reached_before[end - least + 1] > reached_before[end - longest];
    }
    us_free(reached_before);
}

static void advance_by_glob(bool *reached, const char *pattern, const us_units *text)
{
    us_units glob;
    us_units_init(&glob, pattern);
    for (size_t at = 0; at < glob.count; at++) {
        const bool any = glob.items[at] == '.';
        at += glob.items[at] == '\\' && at + 1 < glob.count;
        us_unit_range range = {glob.items[at], glob.items[at]};
        const bool repeats = at + 1 < glob.count && glob.items[at + 1] == '*';
        advance(reached,
                &(us_pattern_token){.ranges = {&range, !any, 1},
                                    .inverted = any,
                                    .least = !repeats,
                                    .most = repeats ? US_UNBOUNDED : 1},
                text);
        at += repeats;
    }
    us_units_release(&glob);
}

bool us_pattern_matches_backtracking(const us_pattern *pattern, const char *text)
{
    enum { MOST_STEPS = 1 << 22 }; /* a hint is not worth a wait */
    if (!text || (pattern->kind != US_PATTERN_GLOB && pattern->kind != US_PATTERN_ADVANCED) ||
        strlen(pattern->text) * strlen(text) > MOST_STEPS)
        return us_pattern_matches(pattern, text);
    us_units units;
    us_units_init(&units, text);
    bool *reached = us_alloc((units.count + 1) * sizeof *reached);
    reached[0] = true;
    if (pattern->kind == US_PATTERN_GLOB)
        advance_by_glob(reached, pattern->text, &units);
    US_EACH(token, pattern->tokens)
        advance(reached, token, &units);
    const bool matches = reached[units.count];
    us_free(reached);
    us_units_release(&units);
    return matches;
}
