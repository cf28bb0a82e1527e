/* The files in res/values and its variants, as Gradle, apktool and jadx lay them out. */
#include "package/resources.h"

#include "package/bounds.h"
#include "package/folder.h"
#include "package/xml.h"

#include <stdlib.h>

enum { OTHER_AXES = -1, RESOURCE_COST = 64 };

static int32_t level_of(const char *folder)
{
    const char *qualifiers = strrchr(folder, '/') + strlen("/values");
    if (!*qualifiers)
        return 0;
    if (!us_starts_with(qualifiers, "-v"))
        return OTHER_AXES;
    char *end;
    const long level = strtol(qualifiers + 2, &end, 10);
    return !*end && level > 0 && level < 10000 ? (int32_t)level : OTHER_AXES;
}

static const char *key_of(us_resources *resources, const char *type, const char *name)
{
    char *key = us_format("@%s/%s", type, name);
    const char *kept = us_arena_strdup(resources->arena, key);
    us_free(key);
    return kept;
}

static us_res_value value_of(us_resources *resources, const char *type, const char *text)
{
    const us_res_value value = us_res_value_from_source(text ? text : "", resources->arena);
    if (value.type != US_RES_SOURCE)
        return value;
    if (us_streq(type, "string"))
        return (us_res_value){US_RES_STRING, 0, us_source_resource_string(value.text, resources->arena)};
    return (us_res_value){US_RES_SOURCE, 0, us_arena_strdup(resources->arena, value.text)};
}

/* "android:Theme" and "@android:style/Theme" are the same parent. Without one, "A.B" extends "A". */
static us_res_value parent_of(us_resources *resources, const char *name, const char *parent)
{
    const char *dot = strrchr(name, '.');
    if (parent ? !*parent : !dot)
        return (us_res_value){0};
    char *implied = parent ? NULL : us_strndup(name, (size_t)(dot - name));
    const char *written = parent ? parent + strspn(parent, "@*") : implied;
    const bool of_platform = us_starts_with(written, "android:");
    written += of_platform ? strlen("android:") : 0;
    written += us_starts_with(written, "style/") ? strlen("style/") : 0;
    const char *key = key_of(resources, of_platform ? "android:style" : "style", written);
    us_free(implied);
    return (us_res_value){US_RES_REFERENCE, 0, key};
}

static void read_style(us_resources *resources, const us_xml_element *style, const char *name,
                       us_resource *resource)
{
    resource->is_style = true;
    resource->parent = parent_of(resources, name, us_xml_raw(style, US_XML_PLAIN, "parent"));
    US_XML_CHILDREN(child, style) {
        const char *attribute = us_xml_raw(child, US_XML_PLAIN, "name");
        if (!us_starts_with(attribute, "android:"))
            continue;
        const us_window_item item = us_window_item_of(us_attribute_by_name(attribute + strlen("android:")));
        if (item < US_WINDOW_ITEM_COUNT)
            resource->items[item] = value_of(resources, "bool", child->text);
    }
}

/* NULL if the name has a value already that is at least as close to the level. */
static us_resource *new_resource(us_resources *resources, const char *type, const char *name, int32_t level)
{
    const char *key = key_of(resources, type, name);
    const us_resource *earlier = us_map_get(&resources->by_name, key);
    if (earlier && earlier->level >= level)
        return NULL;
    us_resource *resource = us_arena_alloc(resources->arena, sizeof *resource);
    resource->level = level;
    us_map_put(&resources->by_name, key, resource);
    return resource;
}

void us_values_define(us_resources *resources, const char *type, const char *name, const char *text)
{
    us_resource *resource = new_resource(resources, type, name, 0);
    if (resource)
        resource->value = value_of(resources, type, text);
}

void us_values_override(us_resources *resources, const char *name, const char *text)
{
    us_resource *resource = us_arena_alloc(resources->arena, sizeof *resource);
    resource->value = value_of(resources, us_starts_with(name, "@string/") ? "string" : NULL, text);
    us_map_put(&resources->overrides, name, resource);
}

static void add_element(us_resources *resources, const us_xml_element *element, int32_t level)
{
    const char *name = us_xml_raw(element, US_XML_PLAIN, "name");
    const char *type = us_xml_is(element, "item") ? us_xml_raw(element, US_XML_PLAIN, "type") : element->name;
    if (!name || !type)
        return;
    if (level == OTHER_AXES) {
        const char *key = key_of(resources, type, name);
        us_map_put(&resources->variants, key, resources);
        return;
    }
    resources->folder_size += RESOURCE_COST;
    us_resource *resource = new_resource(resources, type, name, level);
    if (resource && us_streq(type, "style"))
        read_style(resources, element, name, resource);
    else if (resource)
        resource->value = value_of(resources, type, element->text);
}

static void read_file(us_resources *resources, const char *path, int32_t level)
{
    char *text = us_is_file(path) ? us_file_read_text(path, &resources->failure) : NULL;
    if (!text)
        return;
    us_arena arena = {0};
    us_xml xml = {.file = path, .arena = &arena};
    resources->folder_size += strlen(text) + 1024;
    if (resources->folder_size > US_MAX_RESOURCE_FILES) {
        us_fail(&resources->failure, US_IO_EXCEPTION, "%s: the values are larger than the limit of %zu MiB",
                resources->folder, US_MAX_RESOURCE_FILES / US_MIB);
    } else if (us_xml_parse_resources(&xml, text, &resources->failure)) {
        US_XML_CHILDREN(element, xml.root)
            add_element(resources, element, level);
        if (xml.size > strlen(text))
            resources->folder_size += xml.size - strlen(text);
    }
    us_arena_free(&arena);
    us_free(text);
}

static void read_folders(us_resources *resources, bool of_other_axes)
{
    us_strings folders = {0};
    us_folder_list(resources->folder, "values*", &folders, &resources->failure);
    for (size_t i = 0; i < folders.count && !resources->failure; i++) {
        const int32_t level = level_of(folders.items[i]);
        us_strings files = {0};
        if (level <= resources->level && (level == OTHER_AXES) == of_other_axes)
            us_folder_list(folders.items[i], "*.xml", &files, &resources->failure);
        for (size_t k = 0; k < files.count && !resources->failure; k++)
            read_file(resources, files.items[k], level);
        us_strings_free(&files);
    }
    us_strings_free(&folders);
}

bool us_values_find(us_resources *resources, const char *name, us_resource *found)
{
    const us_resource *resource = us_map_get(&resources->overrides, name);
    if (!resource && resources->folder && !resources->folder_read) {
        resources->folder_read = true;
        read_folders(resources, false);
    }
    if (!resource && !resources->failure)
        resource = us_map_get(&resources->by_name, name);
    if (resource)
        *found = *resource;
    return resource;
}

bool us_values_varies(us_resources *resources, const char *name)
{
    if (us_map_get(&resources->overrides, name))
        return false;
    if (resources->folder && !resources->variants_read) {
        resources->variants_read = true;
        read_folders(resources, true);
    }
    return us_map_get(&resources->variants, name);
}
