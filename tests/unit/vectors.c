#include "vectors.h"

#include "content/json.h"
#include "package/load.h"

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "vectors: %s\n", what);
    abort();
}

json_t *read_vectors(const char *format, ...)
{
    us_text path = {0};
    va_list arguments;
    va_start(arguments, format);
    us_text_add(&path, "tests/vectors/");
    us_text_vprintf(&path, format, arguments);
    va_end(arguments);
    gzFile file = gzopen(path.bytes, "rb");
    require(file, path.bytes);
    us_text content = {0};
    char chunk[1 << 16];
    for (int size; (size = gzread(file, chunk, sizeof chunk)) > 0;)
        us_text_add_bytes(&content, chunk, (size_t)size);
    gzclose(file);
    json_t *rows = json_array();
    char *rest = NULL;
    for (char *line = strtok_r(content.bytes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        require(json_array_append_new(rows, json_loads(line, JSON_ALLOW_NUL, NULL)) == 0, path.bytes);
    us_text_free(&content);
    us_text_free(&path);
    return rows;
}

/* Escaped for XML and then for aapt, so that it compiles to exactly `value`. */
static void add_attribute(us_text *xml, const char *name, const char *tail, const char *value)
{
    us_text_printf(xml, " android:%s%s=\"%s", name, tail, *value == '@' || *value == '?' ? "\\" : "");
    for (; *value; value++) {
        if (*value == '\\')
            us_text_add(xml, "\\\\");
        else if ((unsigned char)*value < ' ')
            us_text_printf(xml, "\\u%04x", *value);
        else if (strchr("<&\"", *value))
            us_text_printf(xml, "&#%d;", *value);
        else
            us_text_add_char(xml, *value);
    }
    us_text_add_char(xml, '"');
}

static void add_element(us_text *xml, const char *tag, const char *name, const char *tail, const char *value)
{
    us_text_printf(xml, "<%s", tag);
    add_attribute(xml, name, tail, value);
    us_text_add(xml, "/>");
}

static void add_pattern(us_text *xml, const char *part, const us_pattern *pattern)
{
    add_element(xml, "data", part, us_pattern_attribute_tail(pattern->kind), pattern->text);
}

static void add_filter(us_text *xml, const us_filter *filter)
{
    us_text_printf(xml, "<intent-filter android:priority=\"%d\" android:order=\"%d\">", filter->priority,
                   filter->order);
    US_EACH(action, filter->actions)
        add_element(xml, "action", "name", "", *action);
    US_EACH(category, filter->categories)
        add_element(xml, "category", "name", "", *category);
    US_EACH(type, filter->types)
        add_element(xml, "data", "mimeType", "", *type);
    US_EACH(scheme, filter->schemes)
        add_element(xml, "data", "scheme", "", *scheme);
    US_EACH(authority, filter->authorities) {
        us_text_add(xml, "<data");
        add_attribute(xml, "host", "", authority->host);
        if (authority->port >= 0)
            us_text_printf(xml, " android:port=\"%d\"", authority->port);
        us_text_add(xml, "/>");
    }
    US_EACH(path, filter->paths)
        add_pattern(xml, "path", path);
    US_EACH(ssp, filter->ssps)
        add_pattern(xml, "ssp", ssp);
    US_EACH(group, filter->groups) {
        us_text_printf(xml, "<uri-relative-filter-group android:allow=\"%s\">",
                       group->allow ? "true" : "false");
        US_EACH(part, group->parts)
            add_pattern(xml, us_uri_part_name(part->part), &part->pattern);
        us_text_add(xml, "</uri-relative-filter-group>");
    }
    us_text_add(xml, "</intent-filter>\n");
}

char *manifest_of(const json_t *package, int32_t target_sdk)
{
    us_text xml = {0};
    us_text_printf(
        &xml,
        "<manifest xmlns:android=\"http://schemas.android.com/apk/res/android\" package=\"%s\">\n"
        "<uses-sdk android:minSdkVersion=\"24\" android:targetSdkVersion=\"%d\"/>\n<application>\n",
        json_string_value(json_object_get(package, "name")), target_sdk);
    size_t i, j;
    const json_t *activity, *described;
    json_array_foreach(json_object_get(package, "activities"), i, activity) {
        us_text_printf(&xml, "<activity android:name=\"%s\" android:exported=\"true\">\n",
                       json_string_value(json_object_get(activity, "name")));
        json_array_foreach(json_object_get(activity, "filters"), j, described) {
            us_filter *filter = us_filter_from_json(described, NULL);
            require(filter, "a filter is malformed");
            add_filter(&xml, filter);
            us_filter_free(filter);
        }
        us_text_add(&xml, "</activity>\n");
    }
    us_text_add(&xml, "</application>\n</manifest>\n");
    return us_text_take(&xml);
}

us_installed *install_manifest(us_world *world, const char *manifest, uint32_t flags)
{
    us_exception *error = NULL;
    const us_package *package = us_package_parse(manifest, "AndroidManifest.xml", world->profile, &error);
    us_installed *installed = package ? us_world_install(world, package, flags, &error) : NULL;
    require(installed, error ? us_exception_text(error) : "");
    return installed;
}

us_world *world_of(const json_t *packages, const us_profile *profile)
{
    us_world *world = us_world_new(profile);
    for (size_t i = 0; i < json_array_size(packages); i++) {
        char *manifest = manifest_of(json_array_get(packages, i), profile->api);
        install_manifest(world, manifest, 0);
        us_free(manifest);
    }
    return world;
}

void free_world(us_world *world)
{
    US_VECTOR(us_package *) packages = {0};
    US_EACH(installed, world->installed)
        US_PUSH(packages, (us_package *)(*installed)->package);
    us_world_free(world);
    US_EACH(package, packages)
        us_package_free(*package);
    US_VECTOR_FREE(packages);
}
