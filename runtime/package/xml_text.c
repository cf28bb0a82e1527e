/* Text XML, through Expat. Prefixes are bound here: Expat would copy a namespace's URI into every name. */
#include "package/xml.h"

#include "base/vector.h"
#include "package/bounds.h"

/* Expat declares its guard against entity expansion only under these. */
#define XML_DTD 1
#include <expat.h>

typedef struct binding {
    const char *prefix;
    us_xml_namespace space;
    size_t depth;
} binding;

typedef struct text_parser {
    XML_Parser expat;
    us_xml *xml;
    us_exception *failure;
    US_VECTOR(binding) bindings;
    int32_t skipped_lines;
    size_t entity_count;
    bool keeps_text;
    size_t markup_depth; /* of elements inside a <string> */
    us_text text;
} text_parser;

static int32_t current_line(const text_parser *parser)
{
    return parser->skipped_lines + (int32_t)XML_GetCurrentLineNumber(parser->expat);
}

US_PRINTF(2, 3)
static void stop(text_parser *parser, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    us_fail(&parser->failure, US_IO_EXCEPTION, "%s:%d: %s", parser->xml->file, current_line(parser), message);
    us_free(message);
    XML_StopParser(parser->expat, XML_FALSE);
}

static const char *keep(text_parser *parser, const char *text)
{
    if (us_xml_spend(parser->xml, strlen(text) + 1, &parser->failure))
        return us_arena_strdup(parser->xml->arena, text);
    XML_StopParser(parser->expat, XML_FALSE);
    return "";
}

static void bind_prefixes(text_parser *parser, const char **pairs)
{
    for (; *pairs; pairs += 2) {
        if (us_starts_with(pairs[0], "xmlns:"))
            US_PUSH(parser->bindings, (binding){keep(parser, pairs[0] + strlen("xmlns:")),
                                                us_xml_namespace_of(pairs[1]), parser->xml->depth});
    }
    if (parser->bindings.count > US_MAX_XML_ATTRIBUTES)
        stop(parser, "more than the limit of %d namespace prefixes", US_MAX_XML_ATTRIBUTES);
}

static us_xml_namespace namespace_of(text_parser *parser, const char *name, size_t length)
{
    for (size_t i = parser->bindings.count; i-- > 0;) {
        const char *prefix = parser->bindings.items[i].prefix;
        if (strncmp(prefix, name, length) == 0 && !prefix[length])
            return parser->bindings.items[i].space;
    }
    if (!us_starts_with(name, "xmlns:") && !us_starts_with(name, "xml:"))
        stop(parser, "the prefix of %.80s is not declared with xmlns", name);
    return US_XML_OTHER;
}

static void add_attribute(text_parser *parser, us_xml_element *element, const char *name, const char *text)
{
    const char *colon = strchr(name, ':');
    const us_xml_namespace space = colon ? namespace_of(parser, name, (size_t)(colon - name)) : US_XML_PLAIN;
    const char *local = colon ? colon + 1 : name;
    const us_attribute key = space == US_XML_ANDROID ? us_attribute_by_name(local) : US_ATTR_UNKNOWN;
    const char *raw = keep(parser, text);
    element->attributes[element->attribute_count++] = (us_xml_attribute){
        key, space, key ? us_attribute_name(key) : keep(parser, local), raw, {US_RES_SOURCE, 0, raw}};
}

static void on_start(void *data, const char *name, const char **pairs)
{
    text_parser *parser = data;
    if (parser->failure)
        return;
    if (parser->keeps_text && parser->xml->open && us_xml_is(parser->xml->open, "string")) {
        if (++parser->markup_depth > US_MAX_XML_DEPTH)
            stop(parser, "more than the limit of %d nested elements", US_MAX_XML_DEPTH);
        return;
    }
    size_t count = 0;
    while (pairs[2 * count])
        count++;
    us_xml_element *element = us_xml_open(parser->xml, current_line(parser), count, &parser->failure);
    if (!element) {
        XML_StopParser(parser->expat, XML_FALSE);
        return;
    }
    element->name = keep(parser, name);
    bind_prefixes(parser, pairs);
    for (; *pairs && !parser->failure; pairs += 2)
        add_attribute(parser, element, pairs[0], pairs[1]);
    us_text_clear(&parser->text);
}

static void on_end(void *data, const char *name)
{
    (void)name;
    text_parser *parser = data;
    if (parser->failure)
        return;
    if (parser->markup_depth) {
        parser->markup_depth--;
        return;
    }
    if (parser->keeps_text && !parser->xml->open->children)
        parser->xml->open->text = keep(parser, us_text_string(&parser->text));
    while (parser->bindings.count && US_LAST(parser->bindings).depth == parser->xml->depth)
        parser->bindings.count--;
    us_xml_close(parser->xml);
}

static void on_text(void *data, const char *text, int length)
{
    text_parser *parser = data;
    us_text_add_bytes(&parser->text, text, (size_t)length);
}

static void on_entity(void *data, const char *name, int is_parameter, const char *value, int length,
                      const char *base, const char *system_id, const char *public_id, const char *notation)
{
    (void)is_parameter, (void)length, (void)base, (void)system_id, (void)public_id, (void)notation;
    text_parser *parser = data;
    if (!value)
        stop(parser, "the entity %.80s is external, and those are never read", name);
    else if (++parser->entity_count > US_MAX_XML_ENTITIES)
        stop(parser, "more than the limit of %d entities", US_MAX_XML_ENTITIES);
}

static void on_attribute_list(void *data, const char *element, const char *name, const char *type,
                              const char *default_value, int required)
{
    (void)element, (void)name, (void)type, (void)default_value, (void)required;
    stop(data, "<!ATTLIST> is not supported; write the attributes on their elements");
}

/* Expat would pass over the entities that such a DTD declares, and leave holes in the values. */
static void on_doctype(void *data, const char *name, const char *system_id, const char *public_id,
                       int has_internal_subset)
{
    (void)name, (void)public_id, (void)has_internal_subset;
    if (system_id)
        stop(data, "the DTD is external, and those are never read");
}

static void explain_failure(text_parser *parser)
{
    const enum XML_Error code = XML_GetErrorCode(parser->expat);
    const us_xml_element *open = parser->xml->open;
    if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        stop(parser, "its entities expand past the limit of 8 MiB or twice the file's size");
    else if (open && (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN))
        stop(parser, "the file ends inside <%.80s> of line %d", open->name, open->line);
    else if (open && code == XML_ERROR_TAG_MISMATCH)
        stop(parser, "malformed XML: <%.80s> of line %d is not closed", open->name, open->line);
    else
        stop(parser, "malformed XML: %s", XML_ErrorString(code));
}

/* Expat takes in a whole tag, with any number of attributes, before a limit could stop it. */
static bool has_long_run(const char *text)
{
    for (const char *end; *text; text = end) {
        end = strchrnul(text + 1, '<');
        if ((size_t)(end - text) > US_MAX_XML_RUN)
            return true;
    }
    return false;
}

static bool parse(us_xml *xml, const char *text, bool keeps_text, us_exception **error)
{
    text_parser parser = {.xml = xml, .keeps_text = keeps_text};
    /* XML forbids white space before the declaration, but people leave it there. */
    for (; *text && strchr(" \t\r\n", *text); text++)
        parser.skipped_lines += *text == '\n';
    if (*text != '<')
        return us_fail(error, US_IO_EXCEPTION, "%s: %s", xml->file,
                       *text ? "not an XML file" : "the file is empty");
    if (has_long_run(text))
        return us_fail(error, US_IO_EXCEPTION, "%s: a tag or a text is longer than the limit of %zu MiB",
                       xml->file, US_MAX_XML_RUN >> 20);
    parser.expat = XML_ParserCreate("UTF-8");
    XML_SetUserData(parser.expat, &parser);
    XML_SetElementHandler(parser.expat, on_start, on_end);
    XML_SetCharacterDataHandler(parser.expat, keeps_text ? on_text : NULL);
    XML_SetStartDoctypeDeclHandler(parser.expat, on_doctype);
    XML_SetEntityDeclHandler(parser.expat, on_entity);
    XML_SetAttlistDeclHandler(parser.expat, on_attribute_list);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser.expat, 2);
    if (XML_Parse(parser.expat, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK && !parser.failure)
        explain_failure(&parser);
    XML_ParserFree(parser.expat);
    US_VECTOR_FREE(parser.bindings);
    us_text_free(&parser.text);
    if (!parser.failure)
        return true;
    us_fail(error, US_IO_EXCEPTION, "%s", us_exception_message(parser.failure));
    us_exception_free(parser.failure);
    return false;
}

bool us_xml_parse_text(us_xml *xml, const char *text, us_exception **error)
{
    return parse(xml, text, false, error);
}

bool us_xml_parse_resources(us_xml *xml, const char *text, us_exception **error)
{
    return parse(xml, text, true, error);
}
