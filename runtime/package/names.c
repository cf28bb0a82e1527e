/* How the platform expands and checks the names in a manifest. */
#include "package/reader.h"

#include "base/utf8.h"

const char *us_name_fault(us_reader *reader, const char *name, bool needs_dot)
{
    bool at_front = true;
    for (const char *next = name; *next;) {
        const char *start = next;
        const int32_t c = us_utf8_next(&next);
        const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (!is_letter && c != '.' && (at_front || !(c == '_' || (c >= '0' && c <= '9'))))
            return us_reader_keep_format(reader, "bad character '%.*s'", (int)(next - start), start);
        at_front = c == '.';
    }
    return needs_dot && !strchr(name, '.') ? "must have at least one '.' separator" : NULL;
}

const char *us_read_class(us_reader *reader, const us_xml_element *element, us_attribute key)
{
    const char *name = us_read_string(reader, element, key);
    if (!name || !*name)
        return NULL;
    if (*name != '.' && strchr(name, '.'))
        return us_reader_keep(reader, name);
    return us_reader_keep_joined(reader, reader->code_namespace, '.', name + (*name == '.'));
}

const char *us_read_required_class(us_reader *reader, const us_xml_element *element, us_attribute key)
{
    const char *name = us_read_class(reader, element, key);
    if (!name)
        us_reader_refuse(reader, element, US_MALFORMED, "<%s> does not specify android:%s", element->name,
                         us_attribute_name(key));
    return name ? name : "";
}

static const char *compound_name(us_reader *reader, const us_xml_element *element, const char *name,
                                 const char *what)
{
    const char *package = reader->package->name;
    const bool is_private = *name == ':';
    const char *fault =
        us_streq(name, "system") ? NULL : us_name_fault(reader, name + is_private, !is_private);
    if (us_streq(name, ":"))
        us_reader_refuse(reader, element, US_MALFORMED,
                         "Bad %s name : in package %s: must be at least two characters", what, package);
    else if (fault)
        us_reader_refuse(reader, element, US_MALFORMED, "Invalid %s name %s in package %s: %s", what, name,
                         package, fault);
    return us_reader_keep_format(reader, "%s%s", is_private ? package : "", name);
}

const char *us_read_process(us_reader *reader, const us_xml_element *element, const char *inherited)
{
    const char *name = us_read_known_string(reader, element, US_ATTR_PROCESS);
    return name && *name ? compound_name(reader, element, name, "process") : inherited;
}

const char *us_read_affinity(us_reader *reader, const us_xml_element *element, const char *inherited)
{
    const char *name = us_read_known_string(reader, element, US_ATTR_TASK_AFFINITY);
    if (!name)
        return inherited;
    return *name ? compound_name(reader, element, name, "taskAffinity") : NULL;
}

const char *us_read_permission(us_reader *reader, const us_xml_element *element, us_attribute key,
                               const char *inherited)
{
    const char *name = us_read_string(reader, element, key);
    if (!name)
        return inherited;
    return *name ? us_reader_keep(reader, name) : NULL;
}

/* As Java's split(";"), which drops the empty names at the end. */
void us_split_authorities(us_reader *reader, const char *text, us_names *authorities)
{
    const char *end = text + strlen(text);
    while (end > text && end[-1] == ';')
        end--;
    while (text < end && us_reader_spend(reader, 2 * sizeof text)) {
        const size_t length = strcspn(text, ";");
        US_PUSH(*authorities, memcpy(us_arena_alloc(&reader->package->arena, length + 1), text, length));
        text += length + (text[length] != '\0');
    }
}
