/* An answer for people to read. */
#include "resolve/answer.h"

enum { MOST_MISSES_SHOWN = 8, MISSES_SHOWN_IF_NONE_IS_NEAR = 3 };

#define PLAIN ""
#define BOLD "\033[1m"
#define RED "\033[1;31m"
#define GREEN "\033[1;32m"
#define YELLOW "\033[33m"

typedef struct page {
    us_text *text;
    bool colour;
} page;

/* One line. What comes from a package or an intent is escaped, so that it stays text. */
US_PRINTF(3, 4) static void line(page *out, const char *style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *content = us_vformat(format, arguments);
    va_end(arguments);
    const bool styled = out->colour && *style;
    us_text_add(out->text, styled ? style : "");
    us_text_add_printable(out->text, content);
    us_text_add(out->text, styled ? "\033[0m\n" : "\n");
    us_free(content);
}

static const char *how_it_matched(int32_t code)
{
    switch (code & US_MATCH_CATEGORY_MASK) {
    case US_MATCH_CATEGORY_EMPTY:
        return "action";
    case US_MATCH_CATEGORY_SCHEME:
        return "scheme";
    case US_MATCH_CATEGORY_HOST:
        return "host";
    case US_MATCH_CATEGORY_PORT:
        return "port";
    case US_MATCH_CATEGORY_PATH:
        return "path";
    case US_MATCH_CATEGORY_SSP:
        return "ssp";
    case US_MATCH_CATEGORY_TYPE:
        return "type";
    default:
        return "name";
    }
}

static void add_match(page *out, const us_match *match)
{
    const us_component *component = match->component;
    us_text facts = {0};
    us_text_printf(&facts, "by %s", how_it_matched(match->code));
    if (match->priority)
        us_text_printf(&facts, ", priority %d", match->priority);
    if (component->target_activity)
        us_text_printf(&facts, ", alias of %s", component->target_activity);
    if (!component->exported)
        us_text_add(&facts, ", not exported");
    if (component->permission)
        us_text_printf(&facts, ", needs %s", component->permission);
    line(out, PLAIN, "match    %s (%s)", component->flat_name, facts.bytes);
    us_text_free(&facts);
}

static void add_outcome(page *out, const us_answer *answer)
{
    const us_resolution *resolution = &answer->resolution;
    if (resolution->outcome == US_OUTCOME_DENIED) {
        char *denial = us_answer_denial(answer);
        line(out, RED, "outcome  denied %s: %s", resolution->component->flat_name, denial);
        us_free(denial);
    } else if (resolution->outcome == US_OUTCOME_NOT_FOUND) {
        line(out, RED, "outcome  not-found%s", answer->explains ? "" : " (--explain says why)");
    } else if (resolution->outcome == US_OUTCOME_CHOOSER) {
        line(out, GREEN, "outcome  chooser among %zu", resolution->candidates.count);
    } else if (answer->query.kind == US_RECEIVER && resolution->candidates.count > 1) {
        line(out, GREEN, "outcome  start, first %s", resolution->component->flat_name);
    } else {
        line(out, GREEN, "outcome  start %s", resolution->component->flat_name);
    }
}

static void add_verdict(page *out, const us_verdict *verdict)
{
    const us_filter *filter = verdict->filter;
    char *place = filter->line ? us_format("%s:%d", filter->file, filter->line)
                               : us_strdup(filter->file ? filter->file : "?");
    line(out, PLAIN, "%s", "");
    line(out, BOLD, "%s: %s, filter %zu", place, verdict->component->flat_name, verdict->index);
    us_free(place);
    if (verdict->part) {
        line(out, PLAIN, "  fails   %s%s%s", verdict->part, verdict->also ? ", and then " : "",
             verdict->also ? verdict->also : "");
        line(out, PLAIN, "  wanted  %s", verdict->wanted);
        line(out, PLAIN, "  got     %s", verdict->got);
    } else {
        line(out, PLAIN, "  matches by %s", how_it_matched(verdict->code));
    }
    if (verdict->trap)
        line(out, YELLOW, "  trap    %s", us_trap_advice(verdict->trap));
}

static void add_verdicts(page *out, const us_answer *answer)
{
    const us_explanation *explanation = &answer->explanation;
    bool any_near = answer->query.intent->component;
    US_EACH(verdict, explanation->verdicts)
        any_near = any_near || verdict->near;
    const size_t most = any_near ? MOST_MISSES_SHOWN : MISSES_SHOWN_IF_NONE_IS_NEAR;
    size_t misses = 0;
    size_t left_out = 0;
    US_EACH(verdict, explanation->verdicts) {
        if (answer->explained || ((verdict->near || !any_near) && (!verdict->part || misses++ < most)))
            add_verdict(out, verdict);
        else
            left_out++;
    }
    if (left_out && !answer->query.intent->component) {
        line(out, PLAIN, "%s", "");
        line(out, PLAIN, "%zu more %s farther off; --explain=COMPONENT shows any", left_out,
             left_out == 1 ? "filter is" : "filters are");
    }
}

void us_text_add_answer(us_text *text, const us_answer *answer, bool colour)
{
    page out = {.text = text, .colour = colour};
    char *intent = us_intent_to_short_string(answer->query.intent, false);
    line(&out, PLAIN, "intent   %s", intent);
    us_free(intent);
    US_EACH(match, answer->matches)
        add_match(&out, match);
    add_outcome(&out, answer);
    US_EACH(note, answer->explanation.notes)
        line(&out, YELLOW, "note     %s", *note);
    if (answer->explained && !answer->explanation.verdicts.count)
        line(&out, YELLOW, "note     %s has no intent filter, so an intent must name it",
             answer->explained->flat_name);
    else if (answer->explains && !answer->explanation.verdicts.count && !answer->query.intent->component)
        line(&out, YELLOW, "note     no installed %s has an intent filter",
             us_component_kind_name(answer->query.kind));
    add_verdicts(&out, answer);
}
