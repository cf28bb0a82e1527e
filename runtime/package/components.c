/* The components of an <application>, with their defaults and what they inherit. */
#include "package/reader.h"

#include "content/filter.h"
#include "package/bounds.h"

enum {
    SCREEN_SIZE_KNOWN_FROM = 13,
    PROVIDERS_PRIVATE_FROM = 17,
    CONFIG_MCC_MNC = 0x3,
    DEFAULT_MAX_RECENTS = 16
};

typedef struct waiting_alias {
    const us_xml_element *element;
    const char *target;
    struct waiting_alias *next, *last; /* those with the same target; the first knows the last */
} waiting_alias;

typedef US_VECTOR(waiting_alias *) waiting_aliases;

static us_launch_mode read_launch_mode(us_reader *reader, const us_xml_element *element)
{
    const int32_t mode = us_read_integer(reader, element, US_ATTR_LAUNCH_MODE, US_LAUNCH_MULTIPLE);
    const int32_t last = reader->profile->parses_single_instance_per_task ? US_LAUNCH_SINGLE_INSTANCE_PER_TASK
                                                                          : US_LAUNCH_SINGLE_INSTANCE;
    if (mode >= 0 && mode <= last)
        return (us_launch_mode)mode;
    us_reader_note(reader, element, NULL, "API %d does not know this launch mode, and takes it as standard",
                   reader->profile->api);
    return US_LAUNCH_MULTIPLE;
}

static uint32_t read_config_changes(us_reader *reader, const us_xml_element *element)
{
    uint32_t changes = (uint32_t)us_read_integer(reader, element, US_ATTR_CONFIG_CHANGES, 0);
    if (reader->profile->parses_recreate_on_config_changes)
        changes |= ~(uint32_t)us_read_integer(reader, element, US_ATTR_RECREATE_ON_CONFIG_CHANGES, 0) &
                   CONFIG_MCC_MNC;
    if (reader->package->target_sdk < SCREEN_SIZE_KNOWN_FROM)
        changes |= US_CONFIG_SCREEN_SIZE | US_CONFIG_SMALLEST_SCREEN_SIZE;
    return changes;
}

static void read_activity(us_reader *reader, const us_xml_element *element, us_component *activity)
{
    activity->task_affinity = us_read_affinity(reader, element, reader->package->task_affinity);
    activity->launch_mode = read_launch_mode(reader, element);
    activity->document_mode =
        (us_document_mode)(us_read_integer(reader, element, US_ATTR_DOCUMENT_LAUNCH_MODE, 0) & 3);
    activity->config_changes = read_config_changes(reader, element);
    activity->screen_orientation =
        us_read_integer(reader, element, US_ATTR_SCREEN_ORIENTATION, US_ORIENTATION_UNSPECIFIED);
    activity->max_recents = us_read_integer(reader, element, US_ATTR_MAX_RECENTS, DEFAULT_MAX_RECENTS);
    activity->theme = us_read_theme(reader, element, reader->package->theme);
    activity->parent_activity = us_read_class(reader, element, US_ATTR_PARENT_ACTIVITY_NAME);
    activity->no_history = us_read_boolean(reader, element, US_ATTR_NO_HISTORY, false);
    activity->exclude_from_recents = us_read_boolean(reader, element, US_ATTR_EXCLUDE_FROM_RECENTS, false);
    activity->auto_remove_from_recents =
        us_read_boolean(reader, element, US_ATTR_AUTO_REMOVE_FROM_RECENTS, false);
    activity->finish_on_task_launch = us_read_boolean(reader, element, US_ATTR_FINISH_ON_TASK_LAUNCH, false);
    activity->clear_task_on_launch = us_read_boolean(reader, element, US_ATTR_CLEAR_TASK_ON_LAUNCH, false);
    activity->always_retain_task_state =
        us_read_boolean(reader, element, US_ATTR_ALWAYS_RETAIN_TASK_STATE, false);
    activity->allow_task_reparenting =
        us_read_boolean(reader, element, US_ATTR_ALLOW_TASK_REPARENTING, reader->allow_task_reparenting);
    activity->relinquish_task_identity =
        us_read_boolean(reader, element, US_ATTR_RELINQUISH_TASK_IDENTITY, false);
    activity->state_not_needed = us_read_boolean(reader, element, US_ATTR_STATE_NOT_NEEDED, false);
    activity->resume_while_pausing = us_read_boolean(reader, element, US_ATTR_RESUME_WHILE_PAUSING, false);
}

static void read_service(us_reader *reader, const us_xml_element *element, us_component *service)
{
    service->isolated_process = us_read_boolean(reader, element, US_ATTR_ISOLATED_PROCESS, false);
    service->use_app_zygote = us_read_boolean(reader, element, US_ATTR_USE_APP_ZYGOTE, false);
    service->external_service = us_read_boolean(reader, element, US_ATTR_EXTERNAL_SERVICE, false);
    service->stop_with_task = us_read_boolean(reader, element, US_ATTR_STOP_WITH_TASK, false);
    service->foreground_service_type =
        (uint32_t)us_read_integer(reader, element, US_ATTR_FOREGROUND_SERVICE_TYPE, 0);
}

static void read_provider(us_reader *reader, const us_xml_element *element, us_component *provider)
{
    provider->authority = us_reader_keep(reader, us_read_string(reader, element, US_ATTR_AUTHORITIES));
    if (!provider->authority)
        us_reader_refuse(reader, element, US_MALFORMED, "<provider> does not include authorities attribute");
    else if (!*provider->authority)
        us_reader_refuse(reader, element, US_MALFORMED, "<provider> has empty authorities attribute");
    else
        us_split_authorities(reader, provider->authority, &provider->authorities);
    provider->read_permission =
        us_read_permission(reader, element, US_ATTR_READ_PERMISSION, provider->permission);
    provider->write_permission =
        us_read_permission(reader, element, US_ATTR_WRITE_PERMISSION, provider->permission);
    provider->grant_uri_permissions = us_read_boolean(reader, element, US_ATTR_GRANT_URI_PERMISSIONS, false);
    provider->init_order = us_read_integer(reader, element, US_ATTR_INIT_ORDER, 0);
}

static void add_filter(us_reader *reader, const us_xml_element *element, us_component *component)
{
    us_filter *filter = us_read_filter(reader, element);
    if (filter->actions.count || component->kind == US_SERVICE || component->kind == US_PROVIDER) {
        US_PUSH(component->filters, filter);
        return;
    }
    us_reader_note(reader, element, NULL, "a filter of %s has no action, so it is dropped", component->name);
    us_filter_free(filter);
}

static void read_children(us_reader *reader, const us_xml_element *element, us_component *component)
{
    for (const us_xml_element *child = element->children; child && !reader->failure; child = child->next) {
        if (us_xml_is(child, "intent-filter"))
            add_filter(reader, child, component);
        else if (us_xml_is(child, "meta-data"))
            us_read_meta_data(reader, child, &component->meta_data);
        else if (component->kind == US_PROVIDER &&
                 (us_xml_is(child, "path-permission") || us_xml_is(child, "grant-uri-permission")))
            us_read_path_rule(reader, child, component);
        else if (us_xml_is(child, "action") || us_xml_is(child, "category") || us_xml_is(child, "data"))
            us_reader_note(reader, child, NULL, "<%s> is ignored outside <intent-filter>", child->name);
    }
}

static bool read_exported(us_reader *reader, const us_xml_element *element, const us_component *component)
{
    const int32_t target = reader->package->target_sdk;
    if (component->kind == US_PROVIDER)
        return us_read_boolean(reader, element, US_ATTR_EXPORTED, target < PROVIDERS_PRIVATE_FROM);
    const bool has_filters = component->filters.count > 0;
    if (has_filters && target >= reader->profile->implicit_export_refused_from &&
        us_read_unresolved(reader, element, US_ATTR_EXPORTED).type == US_RES_NONE) {
        /* A target that was only assumed is no ground for a refusal. */
        if (reader->target_assumed)
            reader->implicit_exports++;
        else
            us_reader_refuse(reader, element, US_MALFORMED,
                             "%s: Targeting S+ (version 31 and above) requires that an explicit value for "
                             "android:exported be defined when intent filters are present",
                             component->name);
    }
    return us_read_boolean(reader, element, US_ATTR_EXPORTED, has_filters);
}

/* Reads what aliases have in common with the rest, and adds the component to the package. */
static void finish_component(us_reader *reader, const us_xml_element *element, us_component *component)
{
    us_package *package = reader->package;
    const char *label = us_read_label(reader, element);
    component->label = label ? label : component->label;
    component->package = package;
    component->index = package->components.count;
    component->flat_name = us_reader_keep_joined(reader, package->name, '/', component->name);
    component->file = reader->file;
    component->line = element->line;
    component->enabled = us_read_boolean(reader, element, US_ATTR_ENABLED, true);
    read_children(reader, element, component);
    component->exported = read_exported(reader, element, component);
    if (component->kind == US_ACTIVITY && !component->target_activity &&
        reader->profile->parses_single_instance_per_task &&
        us_streq(us_component_meta_data(component, "android.activity.launch_mode"), "singleInstancePerTask"))
        component->launch_mode = US_LAUNCH_SINGLE_INSTANCE_PER_TASK;
    if (component->kind == US_ACTIVITY && !us_map_get(&reader->activities, component->name))
        us_map_put(&reader->activities, component->name, (void *)(uintptr_t)(component->index + 1));
    US_PUSH(package->components, *component);
    if (package->components.count > US_MAX_COMPONENTS)
        us_reader_fail(reader, element, "more than the limit of %d components", US_MAX_COMPONENTS);
}

static void read_component(us_reader *reader, const us_xml_element *element, us_component_kind kind)
{
    us_component component = {.kind = kind, .screen_orientation = US_ORIENTATION_UNSPECIFIED};
    component.name = us_read_required_class(reader, element, US_ATTR_NAME);
    component.process = us_read_process(reader, element, reader->package->process);
    component.permission =
        us_read_permission(reader, element, US_ATTR_PERMISSION, reader->package->permission);
    component.direct_boot_aware = us_read_boolean(reader, element, US_ATTR_DIRECT_BOOT_AWARE, false);
    component.multiprocess = us_read_boolean(reader, element, US_ATTR_MULTIPROCESS, false);
    component.single_user = us_read_boolean(reader, element, US_ATTR_SINGLE_USER, false);
    if (kind == US_ACTIVITY)
        read_activity(reader, element, &component);
    else if (kind == US_SERVICE)
        read_service(reader, element, &component);
    else if (kind == US_PROVIDER)
        read_provider(reader, element, &component);
    finish_component(reader, element, &component);
}

static void read_alias(us_reader *reader, const us_xml_element *element, size_t target_index)
{
    us_component alias = reader->package->components.items[target_index];
    alias.target_activity = alias.name;
    alias.filters = (us_filters){0};
    alias.meta_data = (us_meta_data){0};
    alias.name = us_read_required_class(reader, element, US_ATTR_NAME);
    alias.permission = us_read_permission(reader, element, US_ATTR_PERMISSION, NULL);
    if (!reader->profile->alias_takes_document_mode)
        alias.document_mode = US_DOCUMENT_NONE;
    finish_component(reader, element, &alias);
}

static void refuse_alias(us_reader *reader, const us_xml_element *element, const char *target)
{
    us_text list = {0};
    US_EACH(component, reader->package->components) {
        if (component->kind == US_ACTIVITY)
            us_text_printf(&list, "%s%s", list.length ? ", " : "", component->name);
    }
    if (reader->profile->alias_error_lists_activities)
        us_reader_refuse(reader, element, US_MALFORMED,
                         "<activity-alias> target activity %s not found in manifest with activities = [%s]",
                         target, us_text_string(&list));
    else
        us_reader_refuse(reader, element, US_MALFORMED,
                         "<activity-alias> target activity %s not found in manifest", target);
    us_text_free(&list);
}

/* The platform wants the target first. Gradle's merger moves an early alias to just after it. */
static void read_or_postpone_alias(us_reader *reader, const us_xml_element *element,
                                   waiting_aliases *postponed)
{
    const char *target = us_read_required_class(reader, element, US_ATTR_TARGET_ACTIVITY);
    const uintptr_t found = (uintptr_t)us_map_get(&reader->activities, target);
    if (found) {
        read_alias(reader, element, found - 1);
        return;
    }
    if (!reader->from_source) {
        refuse_alias(reader, element, target);
        return;
    }
    waiting_alias *alias = us_arena_alloc(&reader->scratch, sizeof *alias);
    *alias = (waiting_alias){element, target, NULL, alias};
    waiting_alias *first = us_map_get(&reader->waiting, target);
    if (first) {
        first->last = first->last->next = alias;
    } else {
        us_map_put(&reader->waiting, target, alias);
        US_PUSH(*postponed, alias);
    }
}

static void read_waiting_aliases(us_reader *reader, size_t first_new)
{
    for (size_t i = first_new; i < reader->package->components.count; i++) {
        const us_component *target = &reader->package->components.items[i];
        waiting_alias *alias =
            target->kind == US_ACTIVITY ? us_map_get(&reader->waiting, target->name) : NULL;
        for (; alias && alias->element && !reader->failure; alias = alias->next) {
            read_alias(reader, alias->element, i);
            alias->element = NULL;
        }
    }
}

/* A module's alias may be for an activity that one of its libraries declares. */
static void assume_target(us_reader *reader, const waiting_alias *alias)
{
    us_reader_warn(reader, alias->element, NULL,
                   "the target %s is not declared here; it is taken as a library's, with no attributes",
                   alias->target);
    us_xml_attribute name = {.key = US_ATTR_NAME, .value = {US_RES_STRING, 0, alias->target}};
    const size_t count = reader->package->components.count;
    read_component(
        reader,
        &(us_xml_element){
            .name = "activity", .attributes = &name, .attribute_count = 1, .line = alias->element->line},
        US_ACTIVITY);
    read_waiting_aliases(reader, count);
}

void us_read_components(us_reader *reader, const us_xml_element *application)
{
    waiting_aliases postponed = {0};
    for (const us_xml_element *child = application->children; child && !reader->failure;
         child = child->next) {
        const size_t count = reader->package->components.count;
        if (us_xml_is(child, "activity-alias"))
            read_or_postpone_alias(reader, child, &postponed);
        else if (us_xml_is(child, "meta-data"))
            us_read_meta_data(reader, child, &reader->package->meta_data);
        else if (us_xml_is(child, "intent-filter"))
            us_reader_note(reader, child, NULL, "<intent-filter> is ignored outside a component");
        for (us_component_kind kind = US_ACTIVITY; kind <= US_PROVIDER; kind++) {
            if (us_xml_is(child, us_component_kind_name(kind)))
                read_component(reader, child, kind);
        }
        read_waiting_aliases(reader, count);
    }
    US_EACH(alias, postponed) {
        if (!(*alias)->element || reader->failure)
            continue;
        if (reader->package->is_unmerged)
            assume_target(reader, *alias);
        else
            refuse_alias(reader, (*alias)->element, (*alias)->target);
    }
    US_VECTOR_FREE(postponed);
}
