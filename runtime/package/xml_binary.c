/* Android's binary XML. Like the platform, it finds attributes by id and trusts no header size. */
#include "package/xml.h"

#include "package/bounds.h"
#include "package/chunk.h"

#include <string.h>

enum { ELEMENT_START = 0x0102, ELEMENT_END = 0x0103, RESOURCE_MAP = 0x0180, ATTRIBUTE_SIZE = 20 };

typedef struct binary_parser {
    us_xml *xml;
    us_exception **error;
    bool failed;
    us_pool pool;
    const char **strings; /* each is decoded once */
    us_span ids;
} binary_parser;

bool us_xml_is_binary(const void *bytes, size_t size)
{
    /* The platform ignores the type, which packers therefore change; the string pool comes next. */
    const us_span span = {bytes, size};
    return us_span_u16(span, 2) == 8 &&
           (us_span_u16(span, 0) == US_CHUNK_XML || us_span_u16(span, 8) == US_CHUNK_POOL);
}

static void malformed(binary_parser *parser, const char *cause)
{
    us_fail(parser->error, US_IO_EXCEPTION, "%s: malformed binary XML: %s", parser->xml->file, cause);
    parser->failed = true;
}

static const char *string_at(binary_parser *parser, uint32_t index)
{
    if (index >= parser->pool.count || parser->failed)
        return NULL;
    if (!parser->strings[index]) {
        const char *string = us_pool_string(&parser->pool, index, parser->xml->arena);
        parser->failed = string && !us_xml_spend(parser->xml, strlen(string) + 1, parser->error);
        parser->strings[index] = string;
    }
    return parser->strings[index];
}

static us_xml_attribute read_attribute(binary_parser *parser, us_span record)
{
    const uint32_t name = us_span_u32(record, 4);
    const uint32_t id = us_span_u32(parser->ids, (size_t)name * 4);
    us_xml_attribute attribute = {
        .key = us_attribute_by_id(id),
        .space = us_xml_namespace_of(string_at(parser, us_span_u32(record, 0))),
        .name = string_at(parser, name),
        .raw = string_at(parser, us_span_u32(record, 8)),
        .value = us_res_value_from_binary(us_span_u8(record, 15), us_span_u32(record, 16)),
    };
    if (id && !attribute.key && attribute.name && !us_attribute_id(us_attribute_by_name(attribute.name)))
        attribute.key = us_attribute_by_name(attribute.name);
    if (attribute.value.type == US_RES_STRING) {
        attribute.value.text = string_at(parser, attribute.value.data);
        if (!attribute.value.text)
            attribute.value.type = US_RES_NONE;
    }
    return attribute;
}

static void start_element(binary_parser *parser, const us_chunk *chunk)
{
    const us_span body = chunk->body;
    const size_t start = us_span_u16(body, 8);
    const size_t stride = us_span_u16(body, 10);
    const size_t count = us_span_u16(body, 12);
    const char *name = string_at(parser, us_span_u32(body, 4));
    if (!name || body.size < 20 ||
        (count && (stride < ATTRIBUTE_SIZE || !us_span_holds(body, start, stride * count)))) {
        malformed(parser, name ? "an element's attributes lie outside it" : "an element has no name");
        return;
    }
    const int32_t line = (int32_t)(us_span_u32(chunk->header, 8) & INT32_MAX);
    us_xml_element *element = us_xml_open(parser->xml, line, count, parser->error);
    if (!element) {
        parser->failed = true;
        return;
    }
    element->name = name;
    for (size_t i = 0; i < count; i++)
        element->attributes[element->attribute_count++] =
            read_attribute(parser, us_span_from(body, start + i * stride));
}

static void read_pool(binary_parser *parser, const us_chunk *chunk)
{
    if (!us_pool_init(&parser->pool, chunk)) {
        malformed(parser, "the string pool is cut short");
        return;
    }
    parser->strings = us_alloc((parser->pool.count + 1) * sizeof *parser->strings);
}

bool us_xml_parse_binary(us_xml *xml, const void *bytes, size_t size, us_exception **error)
{
    binary_parser parser = {.xml = xml, .error = error};
    us_span rest = {bytes, size};
    us_chunk chunk = {0};
    xml->binary = true;
    if (!us_chunk_next(&rest, &chunk))
        malformed(&parser, "the file is cut short");
    rest = chunk.body;
    while (!parser.failed && (xml->open || !xml->root) && us_chunk_next(&rest, &chunk)) {
        if (chunk.type == US_CHUNK_POOL && !parser.strings)
            read_pool(&parser, &chunk);
        else if (chunk.type == RESOURCE_MAP && !xml->root)
            parser.ids = chunk.body;
        else if (chunk.type == ELEMENT_START)
            start_element(&parser, &chunk);
        else if (chunk.type == ELEMENT_END && xml->open)
            us_xml_close(xml);
    }
    if (!parser.failed && (!xml->root || (xml->open && rest.size)))
        malformed(&parser, rest.size ? "a chunk's size is wrong" : "it has no elements");
    us_free((void *)parser.strings);
    return !parser.failed;
}
