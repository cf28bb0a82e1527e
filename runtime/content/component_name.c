#include <understudy/component_name.h>

#include <string.h>

static us_component_name *join(const char *package, size_t package_length, const char *class_name,
                               bool relative)
{
    const size_t prefix_length = relative ? package_length : 0;
    const size_t class_size = strlen(class_name) + 1;
    us_component_name *name = us_alloc(sizeof *name + package_length + 1 + prefix_length + class_size);
    char *package_copy = (char *)(name + 1);
    char *class_copy = (char *)mempcpy(package_copy, package, package_length) + 1;
    memcpy(mempcpy(class_copy, package, prefix_length), class_name, class_size);
    *name = (us_component_name){package_copy, class_copy};
    return name;
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

us_component_name *us_component_name_new(const char *package, const char *class_name)
{
    return join(or_empty(package), strlen(or_empty(package)), or_empty(class_name),
                us_starts_with(class_name, "."));
}

us_component_name *us_component_name_copy(const us_component_name *name)
{
    if (!name)
        return NULL;
    return join(or_empty(name->package), strlen(or_empty(name->package)), or_empty(name->class_name), false);
}

us_component_name *us_component_name_parse(const char *text)
{
    const char *slash = text ? strchr(text, '/') : NULL;
    return slash && slash[1] ? join(text, (size_t)(slash - text), slash + 1, slash[1] == '.') : NULL;
}

bool us_component_name_equals(const us_component_name *left, const us_component_name *right)
{
    if (!left || !right)
        return left == right;
    return us_streq(left->class_name, right->class_name) && us_streq(left->package, right->package);
}

char *us_component_name_flatten(const us_component_name *name)
{
    return name ? us_format("%s/%s", name->package, name->class_name) : us_strdup("null");
}

char *us_component_name_flatten_short(const us_component_name *name)
{
    if (!name || !us_starts_with(name->class_name, name->package) ||
        name->class_name[strlen(name->package)] != '.')
        return us_component_name_flatten(name);
    return us_format("%s/%s", name->package, name->class_name + strlen(name->package));
}

char *us_component_name_to_string(const us_component_name *name)
{
    return name ? us_format("ComponentInfo{%s/%s}", name->package, name->class_name) : us_strdup("null");
}
