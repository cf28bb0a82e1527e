/* The report for a terminal, and the scripts. All that an app or a user wrote passes add_line(). */
#include "fuzz/findings/writers.h"

#include <inttypes.h>

enum { BRIEF_FINDINGS = 8, BRIEF_COMPONENTS = 4, BRIEF_OPTIONS = 400 };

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

static bool shows_script(const us_finding *finding)
{
    return finding->script.count && finding->kind != US_FINDING_COLLISION;
}

size_t us_finding_command_count(const us_finding *finding)
{
    return shows_script(finding) ? finding->script.count : finding->adb != NULL;
}

const char *us_finding_command(const us_finding *finding, size_t index)
{
    return shows_script(finding) ? finding->script.items[index] : finding->adb;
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
    for (size_t i = 0; i < us_finding_command_count(finding); i++) {
        us_text_add(out, colour ? "    \033[36m" : "    ");
        us_text_add_printable(out, us_finding_command(finding, i));
        us_text_add(out, colour ? "\033[0m\n" : "\n");
    }
}

static bool is_alike(const us_finding *left, const us_finding *right)
{
    return left->rank == right->rank && us_streq(left->topic, right->topic);
}

static size_t count_notable_topics(section all)
{
    size_t topics = 0;
    for (size_t i = 0; i < all.count && all.items[i]->rank < US_RANK_COMMONPLACE; i++)
        topics += !i || !is_alike(all.items[i - 1], all.items[i]);
    return topics;
}

static void add_counts(us_text *out, section rest)
{
    us_text counts = {0};
    us_names topics = {0};
    for (size_t i = 0; i < rest.count; i++) {
        bool counted = false;
        US_EACH(topic, topics)
            counted |= us_streq(*topic, rest.items[i]->topic);
        if (counted)
            continue;
        size_t count = 0;
        for (size_t k = i; k < rest.count; k++)
            count += us_streq(rest.items[k]->topic, rest.items[i]->topic);
        US_PUSH(topics, rest.items[i]->topic);
        us_text_printf(&counts, "%s%zu %s", i ? ", " : "", count, rest.items[i]->topic);
    }
    add_line(out, "  --show %s adds %s", us_finding_kinds[rest.items[0]->kind].name, counts.bytes);
    us_text_free(&counts);
    US_VECTOR_FREE(topics);
}

/* Of each topic that is not commonplace, one finding for each of a few components; then a count of the rest.
 */
static void add_brief_section(us_text *out, section all, size_t room, bool colour)
{
    const size_t topics = count_notable_topics(all);
    const size_t share = topics && topics < room ? room / topics : 1;
    US_VECTOR(us_finding *) rest = {0};
    for (size_t i = 0, shown = 0; i < all.count; i++) {
        us_finding *finding = all.items[i];
        const bool goes_on = i && is_alike(all.items[i - 1], finding);
        shown = goes_on ? shown : 0;
        if (!room || shown == share || finding->rank >= US_RANK_COMMONPLACE ||
            (goes_on && us_streq(all.items[i - 1]->component, finding->component))) {
            US_PUSH(rest, finding);
            continue;
        }
        add_finding(out, finding, false, colour);
        shown++;
        room--;
    }
    if (rest.count)
        add_counts(out, (section){rest.items, rest.count});
    US_VECTOR_FREE(rest);
}

static void add_section(us_text *out, const us_results *results, section all, bool whole, bool colour)
{
    const us_finding_kind kind = all.items[0]->kind;
    us_text_printf(out, "\n%s%s (%zu)%s\n", colour ? "\033[1m" : "", us_finding_kinds[kind].heading,
                   all.count, colour ? "\033[0m" : "");
    if (!whole && all.count > BRIEF_FINDINGS && kind != US_FINDING_CRASH && kind != US_FINDING_HANG) {
        /* The ways in to many packages are a list to look things up in, and no news. */
        add_brief_section(out, all,
                          kind == US_FINDING_REACHABLE && results->packages.count > 1 ? 0 : BRIEF_FINDINGS,
                          colour);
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
            add_section(out, results, (section){results->findings.list.items + at, count}, whole_kinds,
                        colour);
    }
}

/* What follows a line break would be a command of its own. */
static void add_command(us_text *out, const char *command)
{
    if (strpbrk(command, "\r\n"))
        add_line(out, "# No script can hold this line break: %s", command);
    else
        us_text_printf(out, "%s\n", command);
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
        add_command(out, *line);
    if (!finding->script.count && finding->adb)
        add_command(out, finding->adb);
    us_text_free(&options);
}
