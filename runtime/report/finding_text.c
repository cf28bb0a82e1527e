/* The report for a terminal, and the scripts. All that an app or a user wrote passes add_line(). */
#include "report/finding_writers.h"

#include <inttypes.h>

enum { BRIEF_FINDINGS = 8, BRIEF_PER_TOPIC = 3, BRIEF_COMPONENTS = 4, BRIEF_OPTIONS = 400 };

/* The findings of one kind. */
typedef struct section {
    us_finding *const *items;
    size_t count;
} section;

US_PRINTF(2, 3)
static void add_line(us_text *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *line = us_vformat(format, arguments);
    va_end(arguments);
    us_text_add_printable(out, line);
    us_text_add_char(out, '\n');
    us_free(line);
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

char *us_short_component(const char *flat_name)
{
    us_component_name *name = us_component_name_parse(flat_name);
    char *text = name ? us_component_name_flatten_short(name) : us_strdup(flat_name);
    us_free(name);
    return text;
}

char *us_finding_script_name(const us_finding *finding)
{
    return us_format("scripts/%s-%s.txt", us_finding_kinds[finding->kind].name, finding->id);
}

char *us_results_headline(const us_results *results)
{
    us_text line = {0};
    const uint64_t runs = us_results_runs(results);
    if (results->packages.count == 1)
        us_text_printf(&line, "%s on API ", results->packages.items[0]);
    else
        us_text_printf(&line, "%zu packages on API ", results->packages.count);
    US_EACH(level, results->levels)
        us_text_printf(&line, "%s%d", level == results->levels.items ? "" : ", ", *level);
    us_text_printf(&line, ": %" PRIu64 " run%s, %zu of %zu filter%s reached", runs, plural(runs),
                   us_results_filters_reached(results), results->filter_count, plural(results->filter_count));
    const us_share *first = &results->shares.items[0];
    size_t present = 0;
    US_EACH(share, results->shares)
        present += share->seed == first->seed && share->shards == first->shards;
    if (present < first->shards)
        us_text_printf(&line, " (%zu of %" PRIu64 " shards)", present, first->shards);
    if (!results->finished)
        us_text_add(&line, " (stopped early)");
    return us_text_take(&line);
}

static void add_rivals(us_text *out, const us_finding *finding, bool whole)
{
    const size_t count = finding->components.count;
    const size_t shown = whole || count <= BRIEF_COMPONENTS ? count : BRIEF_COMPONENTS - 1;
    for (size_t i = 0; i < shown; i++) {
        char *name = us_short_component(finding->components.items[i]);
        add_line(out, "    %s", name);
        us_free(name);
    }
    if (shown < count)
        add_line(out, "    and %zu more", count - shown);
}

static void add_subject(us_text *out, const us_finding *finding)
{
    char *name = us_short_component(finding->component);
    if (finding->kind == US_FINDING_REACHABLE) {
        add_line(out, "  %s: %s", name, finding->reason);
    } else {
        if (finding->line && finding->file)
            add_line(out, "  %s (%s:%d)", name, finding->file, finding->line);
        else
            add_line(out, "  %s", name);
        add_line(out, "    %s", finding->reason);
    }
    us_free(name);
}

static void add_finding(us_text *out, const us_finding *finding, bool whole, bool colour)
{
    if (finding->kind == US_FINDING_COLLISION) {
        add_line(out, "  %s", finding->reason);
        add_rivals(out, finding, whole);
    } else {
        add_subject(out, finding);
    }
    if (!finding->adb)
        return;
    us_text_add(out, colour ? "    \033[36m" : "    ");
    us_text_add_printable(out, finding->adb);
    us_text_add(out, colour ? "\033[0m\n" : "\n");
}

static size_t topic_length(section all, size_t start)
{
    size_t end = start;
    while (end < all.count && us_streq(all.items[end]->topic, all.items[start]->topic))
        end++;
    return end - start;
}

/* The first few of each topic that is not commonplace, and then a count of the rest. */
static void add_brief_section(us_text *out, section all, bool colour)
{
    const us_finding_kind kind = all.items[0]->kind;
    size_t topics = 0, room = kind == US_FINDING_REACHABLE ? 0 : BRIEF_FINDINGS;
    for (size_t at = 0; at < all.count && all.items[at]->rank < US_RANK_COMMONPLACE;
         at += topic_length(all, at))
        topics++;
    const size_t share = topics * BRIEF_PER_TOPIC <= room ? BRIEF_PER_TOPIC
                         : topics < room                  ? room / topics
                                                          : 1;
    us_text rest = {0};
    for (size_t at = 0, length; at < all.count; at += length) {
        length = topic_length(all, at);
        size_t shown = 0;
        for (; shown < length && shown < share && room && all.items[at]->rank < US_RANK_COMMONPLACE; room--)
            add_finding(out, all.items[at + shown++], false, colour);
        if (shown < length)
            us_text_printf(&rest, "%s%zu %s", rest.length ? ", " : "", length - shown, all.items[at]->topic);
    }
    if (rest.length)
        add_line(out, "  --show %s adds %s", us_finding_kinds[kind].name, rest.bytes);
    us_text_free(&rest);
}

static void add_section(us_text *out, section all, bool whole, bool colour)
{
    const us_finding_kind kind = all.items[0]->kind;
    us_text_printf(out, "\n%s%s (%zu)%s\n", colour ? "\033[1m" : "", us_finding_kinds[kind].heading,
                   all.count, colour ? "\033[0m" : "");
    if (!whole && all.count > BRIEF_FINDINGS && kind != US_FINDING_CRASH && kind != US_FINDING_HANG) {
        add_brief_section(out, all, colour);
        return;
    }
    for (size_t i = 0; i < all.count; i++)
        add_finding(out, all.items[i], whole, colour);
}

void us_results_write_text(const us_results *results, uint32_t whole_kinds, bool colour, us_text *out)
{
    char *headline = us_results_headline(results);
    add_line(out, "%s", headline);
    us_free(headline);
    for (size_t at = 0, count; at < results->findings.list.count; at += count) {
        const us_finding_kind kind = results->findings.list.items[at]->kind;
        count = us_findings_count(&results->findings, kind);
        if (!whole_kinds || whole_kinds & 1U << kind)
            add_section(out, (section){results->findings.list.items + at, count}, whole_kinds, colour);
    }
}

void us_finding_write_script(const us_results *results, const us_finding *finding, us_text *out)
{
    us_text options = {0};
    US_EACH(option, results->options) {
        us_text_add_char(&options, ' ');
        us_text_add_shell_word(&options, *option);
    }
    add_line(out, "# %s: %s", us_finding_kinds[finding->kind].name, finding->component);
    add_line(out, "# %s", finding->reason);
    add_line(out, "# Replay: understudy run --api %d%s THIS-FILE", finding->api,
             options.length <= BRIEF_OPTIONS ? us_text_string(&options) : " OPTIONS-IN-summary.json");
    US_EACH(line, finding->script)
        us_text_printf(out, "%s\n", *line);
    if (!finding->script.count)
        us_text_printf(out, "%s\n", finding->adb);
    us_text_free(&options);
}
