/* Reads a manifest's tree into a package. The first failure sticks, and later reads give defaults. */
#ifndef US_PACKAGE_READER_H
#define US_PACKAGE_READER_H

#include "base/text.h"
#include "package/load.h"
#include "package/resources.h"
#include "package/xml.h"

#define US_MALFORMED "INSTALL_PARSE_FAILED_MANIFEST_MALFORMED"
#define US_UNEXPECTED "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION"

/* What a build script or apktool.yml says. Each is NULL if it is not said. */
typedef struct us_build_settings {
    const char *application_id, *code_namespace, *min_sdk, *target_sdk, *version_code, *version_name;
    bool decoded; /* it was an APK once, so what is not said was not there */
    us_map placeholders;
} us_build_settings;

typedef struct us_reader {
    const us_profile *profile;
    const us_package_options *options;
    us_package *package;
    us_arena scratch; /* freed when the package is loaded */
    us_resources resources;
    us_build_settings build;
    us_exception *failure;

    const char *file; /* of the manifest that is being read */
    bool from_source;
    const char *code_namespace; /* what relative class names are relative to */
    bool target_assumed, allow_task_reparenting;
    size_t spent, filter_count, pattern_count;
    us_map said;       /* the subjects of warnings and notes */
    us_map activities; /* name to index + 1 */
    us_map waiting;    /* a target's name to the aliases that came before it */
    us_map themes;
    us_text missing_themes;
    size_t implicit_exports;
} us_reader;

void us_reader_init(us_reader *reader, const char *code_path, const us_profile *profile,
                    const us_package_options *options);

/* Ends the reader. Gives the package, or else the failure. */
us_package *us_reader_finish(us_reader *reader, us_exception **error);

/* `element` gives the line, and may be NULL. */
void us_reader_fail(us_reader *reader, const us_xml_element *element, const char *format, ...)
    US_PRINTF(3, 4);
void us_reader_refuse(us_reader *reader, const us_xml_element *element, const char *code, const char *format,
                      ...) US_PRINTF(4, 5);

/* Each is said once for a subject. A NULL subject is always said. */
void us_reader_warn(us_reader *reader, const us_xml_element *element, const char *subject, const char *format,
                    ...) US_PRINTF(4, 5);
void us_reader_note(us_reader *reader, const us_xml_element *element, const char *subject, const char *format,
                    ...) US_PRINTF(4, 5);

/* Counts bytes against US_MAX_VALUES. False once the reader has failed. */
bool us_reader_spend(us_reader *reader, size_t size);

/* Strings that live until the package is loaded. */
const char *us_reader_scratch(us_reader *reader, const char *text, size_t length);
const char *us_reader_path(us_reader *reader, const char *folder, const char *name);

/* A copy that lives with the package. NULL gives NULL. */
const char *us_reader_keep(us_reader *reader, const char *text);
const char *us_reader_keep_joined(us_reader *reader, const char *left, char separator, const char *right);
const char *us_reader_keep_format(us_reader *reader, const char *format, ...) US_PRINTF(2, 3);

/* Attributes (attributes.c). A string is scratch, and NULL if the attribute is absent. */
us_res_value us_read_unresolved(us_reader *reader, const us_xml_element *element, us_attribute key);
us_res_value us_read_value(us_reader *reader, const us_xml_element *element, us_attribute key);
us_res_value us_resolve_quietly(us_reader *reader, us_res_value value);
const char *us_res_value_text(us_reader *reader, us_res_value value);
bool us_read_boolean(us_reader *reader, const us_xml_element *element, us_attribute key, bool fallback);
int32_t us_read_integer(us_reader *reader, const us_xml_element *element, us_attribute key, int32_t fallback);
const char *us_read_label(us_reader *reader, const us_xml_element *element); /* kept */

/* As TypedArray.getNonConfigurationString(). What cannot be resolved stands as it is written. */
const char *us_read_string(us_reader *reader, const us_xml_element *element, us_attribute key);

/* The same, where text that cannot be resolved would be malformed: it counts as absent. */
const char *us_read_known_string(us_reader *reader, const us_xml_element *element, us_attribute key);

/* Names (names.c). Each result is kept. */
const char *us_name_fault(us_reader *reader, const char *name,
                          bool needs_dot); /* NULL if it is well spelled */
const char *us_read_class(us_reader *reader, const us_xml_element *element, us_attribute key);
const char *us_read_required_class(us_reader *reader, const us_xml_element *element, us_attribute key);
const char *us_read_process(us_reader *reader, const us_xml_element *element, const char *inherited);
const char *us_read_affinity(us_reader *reader, const us_xml_element *element, const char *inherited);
const char *us_read_permission(us_reader *reader, const us_xml_element *element, us_attribute key,
                               const char *inherited);
void us_split_authorities(us_reader *reader, const char *text, us_names *authorities);

/* The parts of a manifest, each in its own file. */
us_theme us_read_theme(us_reader *reader, const us_xml_element *element, us_theme inherited);
void us_read_meta_data(us_reader *reader, const us_xml_element *element, us_meta_data *meta_data);
struct us_filter *us_read_filter(us_reader *reader, const us_xml_element *element);
void us_read_path_rule(us_reader *reader, const us_xml_element *element, us_component *provider);
void us_read_components(us_reader *reader, const us_xml_element *application);

/* Does what Gradle's merger would do to a source manifest. */
void us_merge_source(us_reader *reader, us_xml *xml);

void us_read_manifest(us_reader *reader, us_xml *xml);
void us_read_split_manifest(us_reader *reader, const us_xml *xml);

#endif
