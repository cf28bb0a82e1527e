/* The summary in JSON, and in SARIF 2.1.0 for code scanning. */
#include "fuzz/findings/writers.h"

#include "report/trace_format.h"

/* Takes over `object`, and writes it without its closing brace, so that a long list can follow. */
static void open_object(us_text *out, json_t *object)
{
    us_text_add_json(out, object);
    out->bytes[--out->length] = '\0';
    json_decref(object);
}

static void add_list(us_text *out, const char *key, const us_results *results,
                     json_t *(*convert)(const us_finding *finding))
{
    us_text_printf(out, ",\"%s\":[", key);
    US_EACH(finding, results->findings.list) {
        json_t *item = convert(*finding);
        us_text_add(out, finding == results->findings.list.items ? "\n" : ",\n");
        us_text_add_json(out, item);
        json_decref(item);
    }
    us_text_add(out, "\n]");
}

void us_results_write_json(const us_results *results, us_text *out)
{
    open_object(out, us_results_head_to_json(results));
    add_list(out, "findings", results, us_finding_to_json);
    us_text_add(out, "}\n");
}

static json_t *sarif_location(const us_finding *finding)
{
    json_t *location =
        json_pack("{s[{so}]}", "logicalLocations", "fullyQualifiedName", us_json_string(finding->component));
    if (!finding->file)
        return location;
    us_text uri = {0};
    us_text_add(&uri, finding->file[0] == '/' ? "file://" : "");
    us_text_add_uri_encoded(&uri, finding->file, "/");
    json_t *physical = json_pack("{s{ss}}", "artifactLocation", "uri", uri.bytes);
    if (finding->line > 0)
        json_object_set_new(physical, "region", json_pack("{si}", "startLine", finding->line));
    json_object_set_new(location, "physicalLocation", physical);
    us_text_free(&uri);
    return location;
}

/* In a message's text, square brackets would make a link and braces a placeholder. */
static json_t *sarif_message(const us_finding *finding)
{
    char *plain = us_format("%s: %s%s%s", finding->component, finding->reason, finding->adb ? "\n" : "",
                            finding->adb ? finding->adb : "");
    us_text text = {0};
    for (const char *c = plain; *c; c++) {
        if (*c == '[' || *c == ']' || *c == '\\')
            us_text_add_char(&text, '\\');
        else if (*c == '{' || *c == '}')
            us_text_add_char(&text, *c);
        us_text_add_char(&text, *c);
    }
    json_t *message = json_pack("{so}", "text", us_json_string(text.bytes));
    us_text_free(&text);
    us_free(plain);
    return message;
}

static json_t *sarif_result(const us_finding *finding)
{
    const us_finding_kind_info *kind = &us_finding_kinds[finding->kind];
    return json_pack("{ss si ss so s[o] s{ss} so}", "ruleId", kind->name, "ruleIndex", finding->kind, "level",
                     finding->rank < US_RANK_COMMONPLACE ? kind->level : "note", "message",
                     sarif_message(finding), "locations", sarif_location(finding), "partialFingerprints",
                     "finding/v1", finding->id, "properties", us_finding_to_json(finding));
}

void us_results_write_sarif(const us_results *results, us_text *out)
{
    json_t *rules = json_array();
    for (size_t i = 0; i < US_FINDING_KIND_COUNT; i++) {
        const us_finding_kind_info *kind = &us_finding_kinds[i];
        json_array_append_new(rules,
                              json_pack("{ss s{ss} s{ss}}", "id", kind->name, "shortDescription", "text",
                                        kind->meaning, "defaultConfiguration", "level", kind->level));
    }
    us_text_add(
        out,
        "{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\",\"runs\":[");
    open_object(out, json_pack("{s{s{ss ss so}} s[{sb}] so}", "tool", "driver", "name", "Understudy",
                               "version", US_VERSION, "rules", rules, "invocations", "executionSuccessful",
                               results->finished, "properties", us_results_head_to_json(results)));
    add_list(out, "results", results, sarif_result);
    us_text_add(out, "}]}\n");
}
