/* <manifest> and <application>. */
#include "package/reader.h"

#include "base/held.h"
#include "content/filter.h"
#include "package/bounds.h"

#define BAD_PACKAGE_NAME "INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME"

enum { SIGNATURE_OR_SYSTEM = 3, PROTECTION_PRIVILEGED = 0x10 };

static const us_xml_element *first_child(const us_xml_element *element, const char *name)
{
    US_XML_CHILDREN(child, element) {
        if (us_xml_is(child, name))
            return child;
    }
    return NULL;
}

static void read_package_name(us_reader *reader, const us_xml_element *root)
{
    us_package *package = reader->package;
    const char *written = us_xml_raw(root, US_XML_PLAIN, "package");
    const char *given = reader->options->package_name;
    if (!reader->from_source && given && !us_streq(given, written))
        us_reader_warn(reader, NULL, NULL, "--package-name is ignored, as the package is already built");
    if (!reader->from_source && reader->options->target_sdk)
        us_reader_warn(reader, NULL, NULL, "--target-sdk is ignored, as the package is already built");
    const char *name = reader->from_source ? reader->build.application_id : written;
    if (!name) {
        us_reader_fail(reader, root, "<manifest> has no package attribute%s",
                       reader->from_source ? "; give the name with --package-name NAME" : "");
        return;
    }
    const char *fault = us_streq(name, "android") ? NULL : us_name_fault(reader, name, true);
    if (fault)
        us_reader_refuse(reader, root, BAD_PACKAGE_NAME, "Invalid manifest package: %s", fault);
    else if (strlen(name) > US_MAX_PACKAGE_NAME)
        us_reader_fail(reader, root, "the package name is longer than the limit of %d characters",
                       US_MAX_PACKAGE_NAME);
    package->name = us_reader_keep(reader, name);
    reader->code_namespace = reader->from_source ? reader->build.code_namespace : package->name;
}

/* False if neither the build nor the manifest gives the level. */
static bool read_sdk_level(us_reader *reader, const us_xml_element *uses_sdk, us_attribute key,
                           const char *from_build, int32_t *level)
{
    us_res_value value = {from_build ? US_RES_SOURCE : US_RES_NONE, 0, from_build};
    if (!from_build && uses_sdk)
        value = us_read_value(reader, uses_sdk, key);
    if (value.type == US_RES_NONE || value.type == US_RES_UNKNOWN)
        return false;
    if (value.type == US_RES_STRING ||
        (value.type == US_RES_SOURCE && !us_source_integer(value.text, &value.data)))
        us_reader_refuse(reader, uses_sdk, US_PACKAGE_IS_TOO_NEW,
                         "Requires development platform %s but this is a release platform.", value.text);
    *level = (int32_t)value.data;
    return true;
}

static void read_sdk_levels(us_reader *reader, const us_xml_element *root)
{
    us_package *package = reader->package;
    const int32_t api = reader->profile->api;
    const us_xml_element *uses_sdk = first_child(root, "uses-sdk");
    package->min_sdk = 1;
    const bool has_min =
        read_sdk_level(reader, uses_sdk, US_ATTR_MIN_SDK_VERSION, reader->build.min_sdk, &package->min_sdk);
    package->target_sdk = has_min || uses_sdk ? package->min_sdk : 0;
    const bool has_target = read_sdk_level(reader, uses_sdk, US_ATTR_TARGET_SDK_VERSION,
                                           reader->build.target_sdk, &package->target_sdk);
    if (package->min_sdk > api)
        us_reader_refuse(reader, uses_sdk, US_PACKAGE_IS_TOO_NEW,
                         "Requires newer sdk version #%d (current version is #%d)", package->min_sdk, api);
    /* A build script's target is often a constant from elsewhere, so there a lone minimum proves nothing. */
    const bool min_decides = has_min && !package->is_unmerged;
    if (reader->from_source && !reader->build.decoded && !has_target && !min_decides) {
        package->target_sdk = api;
        reader->target_assumed = true;
        us_reader_warn(reader, NULL, NULL,
                       "no targetSdkVersion is given, so it targets API %d; give one with --target-sdk N",
                       api);
    }
}

static void read_identity(us_reader *reader, const us_xml_element *root)
{
    us_package *package = reader->package;
    const us_build_settings *build = &reader->build;
    uint32_t code;
    if (build->version_code && us_source_integer(build->version_code, &code))
        package->version_code = (int32_t)code;
    else
        package->version_code = us_read_integer(reader, root, US_ATTR_VERSION_CODE, 0);
    const us_res_value name =
        us_resolve_quietly(reader, us_read_unresolved(reader, root, US_ATTR_VERSION_NAME));
    package->version_name =
        us_reader_keep(reader, build->version_name ? build->version_name : us_res_value_text(reader, name));
    const char *user = us_read_known_string(reader, root, US_ATTR_SHARED_USER_ID);
    if (!user || !*user)
        return;
    const char *fault = us_streq(package->name, "android") ? NULL : us_name_fault(reader, user, true);
    if (fault)
        us_reader_refuse(reader, root, "INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID",
                         "<manifest> specifies bad sharedUserId name \"%s\": %s", user, fault);
    package->shared_user_id = us_reader_keep(reader, user);
}

static void read_application(us_reader *reader, const us_xml_element *element)
{
    us_package *package = reader->package;
    package->application_class = us_read_class(reader, element, US_ATTR_NAME);
    if (reader->profile->parses_component_factory)
        package->app_component_factory = us_read_class(reader, element, US_ATTR_APP_COMPONENT_FACTORY);
    package->process = us_read_process(reader, element, package->name);
    package->task_affinity = us_read_affinity(reader, element, package->name);
    package->permission = us_read_permission(reader, element, US_ATTR_PERMISSION, NULL);
    package->label = us_read_label(reader, element);
    package->theme = us_read_theme(reader, element, (us_theme){0});
    package->enabled = us_read_boolean(reader, element, US_ATTR_ENABLED, true);
    package->debuggable = us_read_boolean(reader, element, US_ATTR_DEBUGGABLE, false);
    package->has_code = us_read_boolean(reader, element, US_ATTR_HAS_CODE, true);
    package->persistent = us_read_boolean(reader, element, US_ATTR_PERSISTENT, false);
    package->test_only = us_read_boolean(reader, element, US_ATTR_TEST_ONLY, false);
    package->force_queryable = us_read_boolean(reader, element, US_ATTR_FORCE_QUERYABLE, false);
    reader->allow_task_reparenting = us_read_boolean(reader, element, US_ATTR_ALLOW_TASK_REPARENTING, false);
    us_read_components(reader, element);
}

static void add_name(us_reader *reader, const us_xml_element *element, us_names *names)
{
    const char *name = us_read_string(reader, element, US_ATTR_NAME);
    if (name)
        US_PUSH(*names, us_reader_keep(reader, name));
}

static void read_permission(us_reader *reader, const us_xml_element *element)
{
    us_permission_info permission = {us_read_required_class(reader, element, US_ATTR_NAME), 0};
    permission.protection_level = (uint32_t)us_read_integer(reader, element, US_ATTR_PROTECTION_LEVEL, 0);
    if (permission.protection_level == SIGNATURE_OR_SYSTEM)
        permission.protection_level = US_PROTECTION_SIGNATURE | PROTECTION_PRIVILEGED;
    US_PUSH(reader->package->permissions, permission);
}

static void read_uses_permission(us_reader *reader, const us_xml_element *element)
{
    const int32_t last_level = us_read_integer(reader, element, US_ATTR_MAX_SDK_VERSION, 0);
    if (last_level == 0 || last_level >= reader->profile->api)
        add_name(reader, element, &reader->package->uses_permissions);
}

static void read_instrumentation(us_reader *reader, const us_xml_element *element)
{
    us_instrumentation_info info = {.name = us_read_required_class(reader, element, US_ATTR_NAME)};
    info.target_package = us_reader_keep(reader, us_read_string(reader, element, US_ATTR_TARGET_PACKAGE));
    info.target_processes = us_reader_keep(reader, us_read_string(reader, element, US_ATTR_TARGET_PROCESSES));
    if (!info.target_package)
        us_reader_refuse(reader, element, US_MALFORMED, "<instrumentation> does not specify targetPackage");
    US_PUSH(reader->package->instrumentations, info);
}

static const char *queried_intent_fault(const us_filter *intent)
{
    if (!intent->actions.count && !intent->types.count && !intent->schemes.count)
        return "intent tags must contain either an action or data.";
    if (intent->actions.count > 1)
        return "intent tag may have at most one action.";
    if (intent->types.count > 1)
        return "intent tag may have at most one data type.";
    return intent->schemes.count > 1 ? "intent tag may have at most one data scheme." : NULL;
}

static void read_queries(us_reader *reader, const us_xml_element *element)
{
    us_queries *queries = &reader->package->queries;
    for (const us_xml_element *child = element->children; child && !reader->failure; child = child->next) {
        if (us_xml_is(child, "package")) {
            add_name(reader, child, &queries->packages);
        } else if (us_xml_is(child, "provider")) {
            const char *authorities = us_read_string(reader, child, US_ATTR_AUTHORITIES);
            us_split_authorities(reader, authorities ? authorities : "", &queries->authorities);
        } else if (us_xml_is(child, "intent")) {
            US_PUSH(queries->intents, us_read_filter(reader, child));
            const char *fault = queried_intent_fault(US_LAST(queries->intents));
            if (fault)
                us_reader_refuse(reader, child, US_MALFORMED, "%s", fault);
        }
    }
}

static void read_declaration(us_reader *reader, const us_xml_element *element)
{
    if (us_xml_is(element, "permission"))
        read_permission(reader, element);
    else if (us_xml_is(element, "uses-permission") || us_xml_is(element, "uses-permission-sdk-23") ||
             us_xml_is(element, "uses-permission-sdk-m"))
        read_uses_permission(reader, element);
    else if (us_xml_is(element, "protected-broadcast"))
        add_name(reader, element, &reader->package->protected_broadcasts);
    else if (us_xml_is(element, "instrumentation"))
        read_instrumentation(reader, element);
    else if (us_xml_is(element, "queries") && reader->profile->parses_queries)
        read_queries(reader, element);
    for (us_component_kind kind = US_ACTIVITY; kind <= US_PROVIDER; kind++) {
        if (us_xml_is(element, us_component_kind_name(kind)))
            us_reader_warn(reader, element, NULL, "<%s> is ignored outside <application>", element->name);
    }
}

static void report_assumptions(us_reader *reader)
{
    if (reader->resources.failure)
        us_reader_fail(reader, NULL, "%s", us_exception_message(reader->resources.failure));
    if (reader->missing_themes.length)
        us_reader_warn(reader, NULL, NULL, "cannot resolve %s; such themes are taken as opaque",
                       reader->missing_themes.bytes);
    if (reader->implicit_exports)
        us_reader_warn(
            reader, NULL, NULL,
            "components with filters but no android:exported: %zu; a device refuses that from target 31",
            reader->implicit_exports);
    us_text_clear(&reader->missing_themes);
}

void us_read_manifest(us_reader *reader, us_xml *xml)
{
    us_package *package = reader->package;
    const us_xml_element *root = xml->root;
    reader->file = us_reader_keep(reader, xml->file);
    reader->from_source = !xml->binary;
    if (!us_xml_is(root, "manifest"))
        us_reader_refuse(reader, root, US_MALFORMED, "No <manifest> tag");
    if (reader->from_source)
        us_merge_source(reader, xml);
    read_package_name(reader, root);
    if (reader->failure)
        return;
    read_sdk_levels(reader, root);
    read_identity(reader, root);
    package->process = package->task_affinity = package->name;
    package->enabled = package->has_code = true;
    const us_xml_element *application = first_child(root, "application");
    size_t count = 0;
    for (const us_xml_element *child = root->children; child && !reader->failure; child = child->next) {
        if (++count > US_MAX_DECLARATIONS)
            us_reader_fail(reader, child,
                           "more than the limit of %d permissions and other children of <manifest>",
                           US_MAX_DECLARATIONS);
        else if (child == application)
            read_application(reader, child);
        else if (us_xml_is(child, "application"))
            us_reader_warn(reader, child, NULL, "a second <application> is ignored");
        else
            read_declaration(reader, child);
    }
    if (!application && !package->instrumentations.count && !reader->target_assumed &&
        package->target_sdk >= reader->profile->missing_application_refused_from)
        us_reader_refuse(reader, root, "INSTALL_PARSE_FAILED_MANIFEST_EMPTY",
                         "<manifest> does not contain an <application> or <instrumentation>");
    report_assumptions(reader);
}

void us_read_split_manifest(us_reader *reader, const us_xml *xml)
{
    us_package *package = reader->package;
    reader->file = us_reader_keep(reader, xml->file);
    const char *split = us_reader_keep(reader, us_xml_raw(xml->root, US_XML_PLAIN, "split"));
    const char *name = us_xml_raw(xml->root, US_XML_PLAIN, "package");
    const int32_t version = us_read_integer(reader, xml->root, US_ATTR_VERSION_CODE, 0);
    if (!us_streq(name, package->name))
        us_reader_refuse(reader, NULL, "INSTALL_FAILED_INVALID_APK", "package %s inconsistent with %s",
                         us_or_null(name), package->name);
    else if (version != package->version_code)
        us_reader_refuse(reader, NULL, "INSTALL_FAILED_INVALID_APK", "version code %d inconsistent with %d",
                         version, package->version_code);
    else if (us_names_contain(&package->splits, split))
        us_reader_refuse(reader, NULL, "INSTALL_FAILED_INVALID_APK", "Split %s was defined multiple times",
                         split);
    US_PUSH(package->splits, split);
    const us_xml_element *application = first_child(xml->root, "application");
    if (application)
        us_read_components(reader, application);
    report_assumptions(reader);
}
