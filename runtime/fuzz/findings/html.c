/* One page with no script and nothing to fetch. What is commonplace is folded away. */
#include "fuzz/findings/writers.h"

enum { UNFOLDED_COMPONENTS = 6, UNFOLDED_FINDINGS = 3 };

static const char page_head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<title>Understudy findings</title>\n<style>\n"
    ":root { color-scheme: light dark; --ink: #1c2128; --paper: #fff; --soft: #f3f5f7; --faint: #57606a;\n"
    "  --link: #0b57d0; --error: #b3261e; --warning: #8a5a00; --note: #57606a }\n"
    "@media (prefers-color-scheme: dark) { :root { --ink: #e3e7eb; --paper: #14171b; --soft: #20252b;\n"
    "  --faint: #9ba5b0; --link: #8ab4f8; --error: #f2928c; --warning: #e3b341; --note: #9ba5b0 } }\n"
    "body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);\n"
    "  max-width: 62rem; margin: 0 auto; padding: 1rem 1.25rem 4rem; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.3rem } h2 { font-size: 1.15rem; margin: 2rem 0 0 } h3 { font-size: 1rem; margin: 0 }\n"
    "a { color: var(--link) } p, ul, pre { margin: .3rem 0 } .faint { color: var(--faint) }\n"
    "nav { display: flex; flex-wrap: wrap; gap: .5rem }\n"
    "nav > * { padding: .3rem .7rem; border-radius: .4rem; background: var(--soft); text-decoration: none }\n"
    "summary { cursor: pointer; margin: .5rem 0 }\n"
    "article { border-left: 3px solid var(--note); padding: 0 0 0 .8rem; margin: 1rem 0 }\n"
    ".error article { border-color: var(--error) } .warning article { border-color: var(--warning) }\n"
    "pre { background: var(--soft); padding: .5rem .7rem; border-radius: .4rem; white-space: pre-wrap }\n"
    "pre.command { user-select: all }\n"
    "</style>\n</head>\n<body>\n";

static void add_escaped(us_text *out, const char *text)
{
    us_text printable = {0};
    us_text_add_printable(&printable, text);
    for (const char *c = us_text_string(&printable); *c; c++) {
        if (strchr("<>&\"'", *c))
            us_text_printf(out, "&#%d;", *c);
        else
            us_text_add_char(out, *c);
    }
    us_text_free(&printable);
}

static void add_element(us_text *out, const char *opening, const char *text, const char *closing)
{
    us_text_add(out, opening);
    add_escaped(out, text);
    us_text_add(out, closing);
}

static void add_component(us_text *out, const char *opening, const char *flat_name, const char *closing)
{
    char *name = us_short_component(flat_name);
    add_element(out, opening, name, closing);
    us_free(name);
}

static void add_components(us_text *out, const us_finding *finding)
{
    const size_t count = finding->components.count;
    if (count < 2)
        return;
    us_text_printf(out, "<details%s><summary>Reaches %zu components</summary><ul>",
                   finding->kind == US_FINDING_COLLISION && count <= UNFOLDED_COMPONENTS ? " open" : "",
                   count);
    US_EACH(name, finding->components)
        add_component(out, "<li>", *name, "</li>");
    us_text_add(out, "</ul></details>\n");
}

static void add_report(us_text *out, const us_finding *finding)
{
    const json_t *report = json_object_get(finding->details, "report");
    for (size_t i = 0; i < json_array_size(report); i++) {
        const char *line = json_string_value(json_array_get(report, i));
        add_element(out, i ? "" : "<pre>", line ? line : "",
                    i + 1 < json_array_size(report) ? "\n" : "</pre>\n");
    }
}

static void add_finding(us_text *out, const us_finding *finding)
{
    us_text_printf(out, "<article id=\"f%s\">\n", finding->id);
    if (finding->kind == US_FINDING_COLLISION) {
        add_element(out, "<h3>", finding->reason, "</h3>\n");
    } else {
        add_component(out, "<h3>", finding->component, "</h3>\n");
        add_element(out, "<p>", finding->reason, "</p>\n");
    }
    add_components(out, finding);
    add_report(out, finding);
    for (size_t i = 0; i < us_finding_command_count(finding); i++)
        add_element(out, "<pre class=\"command\">", us_finding_command(finding, i), "</pre>\n");
    add_element(out, "<p class=\"faint\">", finding->file ? finding->file : "", "");
    if (finding->line)
        us_text_printf(out, ":%d", finding->line);
    us_text_printf(out, " &middot; API %d", finding->api);
    if (finding->intent) {
        char *script = us_finding_script_name(finding);
        us_text_printf(out, " &middot; <a href=\"%s\">script</a>", script);
        us_free(script);
    }
    us_text_add(out, "</p>\n</article>\n");
}

static void add_topic(us_text *out, us_finding *const *findings, size_t count)
{
    us_text_printf(out, "<details%s><summary>", findings[0]->rank < US_RANK_COMMONPLACE ? " open" : "");
    add_escaped(out, findings[0]->topic);
    us_text_printf(out, " (%zu)</summary>\n", count);
    const us_finding_kind kind = findings[0]->kind;
    const bool folds = kind > US_FINDING_HANG && kind < US_FINDING_REACHABLE &&
                       findings[0]->rank < US_RANK_COMMONPLACE && count > UNFOLDED_FINDINGS + 1;
    for (size_t i = 0; i < count; i++) {
        if (folds && i == UNFOLDED_FINDINGS)
            us_text_printf(out, "<details><summary>%zu more</summary>\n", count - i);
        add_finding(out, findings[i]);
    }
    us_text_add(out, folds ? "</details></details>\n" : "</details>\n");
}

static void add_section(us_text *out, us_finding *const *findings, size_t count)
{
    const us_finding_kind_info *kind = &us_finding_kinds[findings[0]->kind];
    us_text_printf(out, "<section id=\"%s\" class=\"%s\">\n<h2>%s (%zu)</h2>\n<p class=\"faint\">%s.</p>\n",
                   kind->name, kind->level, kind->heading, count, kind->meaning);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && us_streq(findings[end]->topic, findings[start]->topic) &&
               (findings[end]->rank < US_RANK_COMMONPLACE) == (findings[start]->rank < US_RANK_COMMONPLACE))
            end++;
        add_topic(out, findings + start, end - start);
    }
    us_text_add(out, "</section>\n");
}

void us_results_write_html(const us_results *results, us_text *out)
{
    char *headline = us_results_headline(results);
    us_text_add(out, page_head);
    add_element(out, "<h1>", headline, "</h1>\n<nav>\n");
    us_free(headline);
    size_t counts[US_FINDING_KIND_COUNT];
    for (us_finding_kind kind = 0; kind < US_FINDING_KIND_COUNT; kind++) {
        const us_finding_kind_info *info = &us_finding_kinds[kind];
        counts[kind] = us_findings_count(&results->findings, kind);
        if (counts[kind])
            us_text_printf(out, "<a href=\"#%s\">%s: <b>%zu</b></a>\n", info->name, info->heading,
                           counts[kind]);
    }
    us_text_add(out, "</nav>\n<main>\n");
    for (size_t kind = 0, at = 0; kind < US_FINDING_KIND_COUNT; at += counts[kind++]) {
        if (counts[kind])
            add_section(out, results->findings.list.items + at, counts[kind]);
    }
    us_text_add(out, "</main>\n</body>\n</html>\n");
}
