#include "content/pattern.h"

#include "content/java.h"

static const struct {
    const char *name, *attribute_tail;
} kinds[] = {
    [US_PATTERN_LITERAL] = {"literal", ""},     [US_PATTERN_PREFIX] = {"prefix", "Prefix"},
    [US_PATTERN_GLOB] = {"glob", "Pattern"},    [US_PATTERN_ADVANCED] = {"advanced", "AdvancedPattern"},
    [US_PATTERN_SUFFIX] = {"suffix", "Suffix"},
};

const char *us_pattern_kind_name(us_pattern_kind kind)
{
    return kinds[kind].name;
}

const char *us_pattern_attribute_tail(us_pattern_kind kind)
{
    return kinds[kind].attribute_tail;
}

/* Past the end there is U+0000, as the platform has it. */
static int32_t unit_at(const us_units *units, size_t index)
{
    return index < units->count ? units->items[index] : 0;
}

typedef struct compiler {
    us_pattern *pattern;
    us_units source;
    size_t at;
    bool repeatable; /* the last token has no modifier yet */
    size_t cells;    /* how much of the platform's fixed buffer is used */
} compiler;

/* These give the platform's complaint, or NULL. */
static const char *read_escapable(compiler *state, int32_t *unit)
{
    *unit = unit_at(&state->source, state->at++);
    if (*unit != '\\')
        return NULL;
    if (state->at >= state->source.count)
        return "Escape found at end of pattern!";
    *unit = unit_at(&state->source, state->at++);
    return NULL;
}

static us_pattern_token *add_token(compiler *state, bool inverted)
{
    US_PUSH(state->pattern->tokens, (us_pattern_token){.inverted = inverted, .least = 1, .most = 1});
    state->repeatable = true;
    return &US_LAST(state->pattern->tokens);
}

static const char *read_set(compiler *state)
{
    const us_units *source = &state->source;
    us_pattern_token *token = add_token(state, unit_at(source, ++state->at) == '^');
    state->at += token->inverted;
    while (state->at < source->count && unit_at(source, state->at) != ']') {
        us_unit_range range;
        const char *complaint = read_escapable(state, &range.first);
        range.last = range.first;
        if (state->at + 1 < source->count && unit_at(source, state->at) == '-' &&
            unit_at(source, state->at + 1) != ']') {
            state->at++;
            complaint = read_escapable(state, &range.last);
        }
        if (complaint)
            return complaint;
        US_PUSH(token->ranges, range);
    }
    if (state->at++ >= source->count)
        return "Set was not terminated!";
    state->cells += 1 + 2 * token->ranges.count;
    return token->ranges.count ? NULL : "You must define characters in a set.";
}

static const char *read_counts(compiler *state, us_pattern_token *token)
{
    us_text inside = {0};
    for (; state->at < state->source.count && unit_at(&state->source, state->at) != '}'; state->at++) {
        const int32_t unit = unit_at(&state->source, state->at);
        us_text_add_char(&inside, unit > 0 && unit < 0x80 ? (char)unit : '?');
    }
    char *least_text = us_text_take(&inside);
    char *comma = strchr(least_text, ',');
    if (comma)
        *comma = '\0';
    const char *most_text = comma ? comma + 1 : least_text;
    int64_t least = 0;
    int64_t most = US_UNBOUNDED;
    const bool numeric = us_java_parse_integer(least_text, 32, &least, NULL) &&
                         (!*most_text || us_java_parse_integer(most_text, 32, &most, NULL));
    us_free(least_text);
    token->least = (int32_t)least;
    token->most = (int32_t)most;
    state->cells += 3;
    if (state->at++ >= state->source.count)
        return "Range not ended with '}'";
    if (!numeric)
        return "Range number format incorrect";
    return least > most ? "Range quantifier minimum is greater than maximum" : NULL;
}

static const char *read_modifier(compiler *state)
{
    if (!state->repeatable)
        return "Modifier must follow a token.";
    state->repeatable = false;
    us_pattern_token *token = &US_LAST(state->pattern->tokens);
    const int32_t modifier = unit_at(&state->source, state->at++);
    if (modifier == '{')
        return read_counts(state, token);
    token->least = modifier == '+';
    token->most = US_UNBOUNDED;
    return NULL;
}

static const char *read_piece(compiler *state)
{
    enum { MOST_CELLS = 2045 };
    int32_t unit = unit_at(&state->source, state->at);
    if (state->cells > MOST_CELLS)
        return "Pattern is too large!";
    state->cells += unit != '}';
    if (unit == '[')
        return read_set(state);
    if (unit == '*' || unit == '+' || unit == '{')
        return read_modifier(state);
    if (unit == '.' || unit == '}') {
        if (unit == '.')
            add_token(state, true);
        state->at++;
        return NULL;
    }
    const char *complaint = read_escapable(state, &unit);
    us_pattern_token *token = add_token(state, false);
    US_PUSH(token->ranges, (us_unit_range){unit, unit});
    return complaint;
}

static const char *compile_advanced(us_pattern *pattern)
{
    compiler state = {.pattern = pattern};
    const char *complaint = NULL;
    us_units_init(&state.source, pattern->text);
    while (!complaint && state.at < state.source.count)
        complaint = read_piece(&state);
    us_units_release(&state.source);
    return complaint;
}

bool us_pattern_init(us_pattern *pattern, const char *text, us_pattern_kind kind, us_exception **error)
{
    if (!text || (size_t)kind >= US_COUNT(kinds))
        return us_fail(error, US_ILLEGAL_ARGUMENT, "a pattern needs a text and a known kind");
    *pattern = (us_pattern){.kind = kind, .text = us_strdup(text)};
    const char *complaint = kind == US_PATTERN_ADVANCED ? compile_advanced(pattern) : NULL;
    if (!complaint)
        return true;
    us_pattern_release(pattern);
    return us_fail(error, US_ILLEGAL_ARGUMENT, "%s", complaint);
}

void us_pattern_release(us_pattern *pattern)
{
    US_EACH(token, pattern->tokens)
        US_VECTOR_FREE(token->ranges);
    US_VECTOR_FREE(pattern->tokens);
    us_free(pattern->text);
    pattern->text = NULL;
}

bool us_pattern_token_accepts(const us_pattern_token *token, int32_t unit)
{
    US_EACH(range, token->ranges) {
        if (unit >= range->first && unit <= range->last)
            return !token->inverted;
    }
    return token->inverted;
}

static bool advanced_matches(const us_pattern *pattern, const us_units *text)
{
    size_t at = 0;
    US_EACH(token, pattern->tokens) {
        int32_t taken = 0;
        for (; taken < token->most && at < text->count && us_pattern_token_accepts(token, text->items[at]);
             at++)
            taken++;
        if (taken < token->least)
            return false;
    }
    return at == text->count;
}

static int32_t take_glob_unit(const us_units *glob, size_t *place)
{
    *place += unit_at(glob, *place) == '\\';
    return unit_at(glob, (*place)++);
}

static bool glob_units_match(const us_units *glob, const us_units *text)
{
    size_t place = 0;
    size_t at = 0;
    while (place < glob->count && at < text->count) {
        const bool wildcard = glob->items[place] == '.';
        const int32_t unit = take_glob_unit(glob, &place);
        if (unit_at(glob, place) != '*') {
            if (text->items[at++] != unit && unit != '.')
                return false;
        } else if (!wildcard) {
            for (place++; at < text->count && text->items[at] == unit;)
                at++;
        } else if (++place == glob->count) {
            return true;
        } else {
            const int32_t stop = take_glob_unit(glob, &place);
            while (at < text->count && text->items[at] != stop)
                at++;
            if (at++ == text->count)
                return false;
        }
    }
    if (place >= glob->count)
        return at == text->count;
    return place + 2 == glob->count && glob->items[place] == '.' && glob->items[place + 1] == '*';
}

static bool glob_matches(const us_pattern *pattern, const us_units *text)
{
    us_units glob;
    us_units_init(&glob, pattern->text);
    const bool matches = glob_units_match(&glob, text);
    us_units_release(&glob);
    return matches;
}

bool us_pattern_matches(const us_pattern *pattern, const char *text)
{
    if (!text)
        return false;
    if (pattern->kind == US_PATTERN_LITERAL)
        return strcmp(text, pattern->text) == 0;
    if (pattern->kind == US_PATTERN_PREFIX)
        return us_starts_with(text, pattern->text);
    if (pattern->kind == US_PATTERN_SUFFIX)
        return us_ends_with(text, pattern->text);
    us_units units;
    us_units_init(&units, text);
    const bool matches =
        pattern->kind == US_PATTERN_GLOB ? glob_matches(pattern, &units) : advanced_matches(pattern, &units);
    us_units_release(&units);
    return matches;
}

bool us_patterns_match(const us_patterns *patterns, const char *text)
{
    US_EACH(pattern, *patterns) {
        if (us_pattern_matches(pattern, text))
            return true;
    }
    return false;
}
