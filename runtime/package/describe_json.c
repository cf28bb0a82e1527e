#include "package/describe.h"

#include "content/filter.h"
#include "content/json.h"

static void set_string(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, us_json_string(text));
}

static void set_if_present(json_t *object, const char *key, const char *text)
{
    if (text)
        set_string(object, key, text);
}

static void set_if_true(json_t *object, const char *key, bool value)
{
    if (value)
        json_object_set_new(object, key, json_true());
}

static json_t *names_to_json(const us_names *names)
{
    json_t *array = json_array();
    US_EACH(name, *names)
        json_array_append_new(array, us_json_string(*name));
    return array;
}

/* The resolver's shape, with every list present and ports as numbers. */
static json_t *filter_to_json(const us_filter *filter)
{
    json_t *object = json_pack("{s:[],s:[],s:[],s:[],s:[],s:[],s:[],s:i}", "actions", "categories", "types",
                               "schemes", "authorities", "paths", "ssps", "priority", 0);
    json_t *given = us_filter_to_json(filter);
    json_object_update(object, given);
    json_decref(given);
    for (size_t i = 0; i < filter->authorities.count; i++) {
        if (filter->authorities.items[i].port >= 0)
            json_object_set_new(json_array_get(json_object_get(object, "authorities"), i), "port",
                                json_integer(filter->authorities.items[i].port));
    }
    return object;
}

static json_t *filters_to_json(const us_filters *filters)
{
    json_t *array = json_array();
    US_EACH(filter, *filters)
        json_array_append_new(array, filter_to_json(*filter));
    return array;
}

static void set_meta_data(json_t *object, const us_meta_data *meta_data)
{
    if (!meta_data->count)
        return;
    json_t *array = json_array();
    US_EACH(entry, *meta_data) {
        json_t *value = entry->type == US_META_BOOLEAN   ? json_boolean(entry->number)
                        : entry->type == US_META_INTEGER ? json_integer(entry->number)
                                                         : us_json_string(entry->text);
        json_array_append_new(array,
                              json_pack("{s:o,s:o}", "name", us_json_string(entry->name),
                                        entry->type == US_META_RESOURCE ? "resource" : "value", value));
    }
    json_object_set_new(object, "metaData", array);
}

static void set_activity(json_t *object, const us_component *activity)
{
    set_string(object, "launchMode", us_launch_mode_name(activity->launch_mode));
    set_string(object, "taskAffinity", activity->task_affinity);
    set_if_present(object, "targetActivity", activity->target_activity);
    set_if_true(object, "noHistory", activity->no_history);
    set_if_true(object, "translucent", activity->theme.translucent);
    set_if_true(object, "floating", activity->theme.floating);
    set_if_true(object, "noDisplay", activity->theme.no_display);
}

bool us_component_class_is_missing(const us_component *component)
{
    return component->package->classes_known && !component->target_activity &&
           !us_package_has_class(component->package, component->name);
}

static json_t *component_to_json(const us_component *component)
{
    json_t *object = json_object();
    set_string(object, "kind",
               component->target_activity ? "activity-alias" : us_component_kind_name(component->kind));
    set_string(object, "name", component->name);
    json_object_set_new(object, "exported", json_boolean(component->exported));
    json_object_set_new(object, "enabled", json_boolean(component->enabled));
    set_string(object, "process", component->process);
    set_string(object, "permission", component->permission);
    if (component->kind == US_ACTIVITY)
        set_activity(object, component);
    if (component->kind == US_PROVIDER) {
        json_object_set_new(object, "authorities", names_to_json(&component->authorities));
        set_string(object, "readPermission", component->read_permission);
        set_string(object, "writePermission", component->write_permission);
    }
    set_if_true(object, "classMissing", us_component_class_is_missing(component));
    set_meta_data(object, &component->meta_data);
    json_object_set_new(object, "filters", filters_to_json(&component->filters));
    return object;
}

json_t *us_package_to_json(const us_package *package)
{
    json_t *object =
        json_pack("{s:o,s:i,s:i,s:i}", "package", us_json_string(package->name), "minSdk", package->min_sdk,
                  "targetSdk", package->target_sdk, "versionCode", package->version_code);
    set_if_present(object, "versionName", package->version_name);
    set_if_present(object, "application", package->application_class);
    set_if_present(object, "sharedUserId", package->shared_user_id);
    set_if_present(object, "signer", package->signer);
    json_object_set_new(object, "enabled", json_boolean(package->enabled));
    json_object_set_new(object, "usesPermissions", names_to_json(&package->uses_permissions));
    if (package->splits.count)
        json_object_set_new(object, "splits", names_to_json(&package->splits));
    if (package->classes_known) {
        json_object_set_new(object, "dexFiles", json_integer((json_int_t)package->dex_count));
        json_object_set_new(object, "classes", json_integer((json_int_t)package->classes.count));
    }
    set_meta_data(object, &package->meta_data);
    json_t *components = json_array();
    US_EACH(component, package->components)
        json_array_append_new(components, component_to_json(component));
    json_object_set_new(object, "components", components);
    return object;
}

static void add_differences(json_t *differences, json_t *keys, const json_t *defaults, const json_t *device)
{
    const char *key;
    json_t *ignored;
    json_object_foreach(keys, key, ignored) {
        json_t *value = json_object_get(device, key);
        if (!us_streq(key, "components") && !json_equal(value, json_object_get(defaults, key)))
            json_object_set(differences, key, value ? value : json_null());
    }
}

static void mark_object(json_t *defaults, json_t *device)
{
    json_t *differences = json_object();
    add_differences(differences, defaults, defaults, device);
    add_differences(differences, device, defaults, device);
    if (json_object_size(differences))
        json_object_set(defaults, "onDevice", differences);
    json_decref(differences);
}

void us_package_json_mark_differences(json_t *defaults, json_t *device)
{
    const json_t *components = json_object_get(defaults, "components");
    for (size_t i = 0; i < json_array_size(components); i++)
        mark_object(json_array_get(components, i), json_array_get(json_object_get(device, "components"), i));
    mark_object(defaults, device);
}
