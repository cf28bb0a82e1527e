/* The work of Gradle's manifest merger on one manifest: the package name, placeholders and tools: markers. */
#include "package/reader.h"

static void expand(us_reader *reader, const us_xml_element *element, us_xml_attribute *attribute)
{
    const char *rest = attribute->raw;
    if (!strstr(rest, "${"))
        return;
    us_text out = {0};
    for (const char *start, *end; (start = strstr(rest, "${")) && (end = strchr(start, '}'));
         rest = end + 1) {
        const char *key = us_reader_scratch(reader, start + 2, (size_t)(end - start - 2));
        const char *value = us_map_get(&reader->build.placeholders, key);
        if (!us_reader_spend(reader, sizeof key + (value ? strlen(value) : 0)))
            break;
        us_text_add_bytes(&out, rest, (size_t)((value ? start : end + 1) - rest));
        us_text_add(&out, value ? value : "");
        if (value)
            continue;
        attribute->value.type = US_RES_UNKNOWN;
        us_reader_warn(reader, element, key, "no value for ${%s}; give one with --placeholder %s=VALUE", key,
                       key);
    }
    us_text_add(&out, rest);
    attribute->raw = attribute->value.text = us_reader_scratch(reader, us_text_string(&out), out.length);
    us_text_free(&out);
}

/* Whether a list such as "android:theme, android:label" names the attribute. */
static bool lists(const char *list, const char *name)
{
    while (*list) {
        const size_t length = strcspn(list, ":, ");
        if (list[length] != ':' && strncmp(list, name, length) == 0 && !name[length])
            return true;
        list += length + (list[length] != '\0');
    }
    return false;
}

static void merge_element(us_reader *reader, us_xml_element *element)
{
    const char *removed = us_xml_raw(element, US_XML_TOOLS, "remove");
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        us_xml_attribute *attribute = &element->attributes[i];
        if (attribute->key && removed && lists(removed, attribute->name))
            *attribute = (us_xml_attribute){.space = US_XML_OTHER};
        else if (attribute->key && !reader->build.decoded)
            expand(reader, element, attribute);
    }
    for (us_xml_element **link = &element->children; *link && !reader->failure;) {
        const char *marker = us_xml_raw(*link, US_XML_TOOLS, "node");
        if (us_streq(marker, "remove") || us_streq(marker, "removeAll")) {
            *link = (*link)->next;
        } else {
            merge_element(reader, *link);
            link = &(*link)->next;
        }
    }
}

static void add_placeholder(us_reader *reader, const char *key, const char *value)
{
    if (value && !us_map_get(&reader->build.placeholders, key))
        us_map_put(&reader->build.placeholders, key, (void *)value);
}

static const char *either(const char *preferred, const char *other)
{
    return preferred ? preferred : other;
}

void us_merge_source(us_reader *reader, us_xml *xml)
{
    us_build_settings *build = &reader->build;
    US_EACH(given, reader->options->placeholders) {
        const char *equals = strchr(*given, '=');
        const char *key = equals ? us_reader_scratch(reader, *given, (size_t)(equals - *given)) : NULL;
        if (us_starts_with(key, "@"))
            us_values_override(&reader->resources, key, equals + 1);
        else if (key)
            us_map_put(&build->placeholders, key, (void *)(equals + 1));
    }
    build->target_sdk = either(reader->options->target_sdk, build->target_sdk);
    build->application_id = either(reader->options->package_name, build->application_id);
    add_placeholder(reader, "applicationId", build->application_id);
    const us_xml_attribute *written = us_xml_find_named(xml->root, US_XML_PLAIN, "package");
    us_xml_attribute package = written ? *written : (us_xml_attribute){0};
    if (written)
        expand(reader, xml->root, &package);
    build->code_namespace = either(either(build->code_namespace, package.raw), build->application_id);
    build->application_id = either(build->application_id, build->code_namespace);
    add_placeholder(reader, "applicationId", build->application_id);
    add_placeholder(reader, "packageName", build->application_id);
    if (build->application_id)
        merge_element(reader, xml->root);
}
