/* A package and its components, as the platform sees them. Both are read-only and live as long as the run. */
#ifndef UNDERSTUDY_PACKAGE_H
#define UNDERSTUDY_PACKAGE_H

#include <understudy/types.h>

typedef struct us_package us_package;     /* PackageInfo and ApplicationInfo */
typedef struct us_component us_component; /* ActivityInfo, ServiceInfo or ProviderInfo */
struct us_filter;

/* An alias is an activity that has a target. */
typedef enum us_component_kind { US_ACTIVITY, US_SERVICE, US_RECEIVER, US_PROVIDER } us_component_kind;

typedef enum us_launch_mode {
    US_LAUNCH_MULTIPLE, /* "standard" */
    US_LAUNCH_SINGLE_TOP,
    US_LAUNCH_SINGLE_TASK,
    US_LAUNCH_SINGLE_INSTANCE,
    US_LAUNCH_SINGLE_INSTANCE_PER_TASK
} us_launch_mode;

/* As a manifest spells them: "activity", "singleTop". */
const char *us_component_kind_name(us_component_kind kind);
const char *us_launch_mode_name(us_launch_mode mode);

const char *us_package_name(const us_package *package);
const char *us_package_code_path(const us_package *package);
const char *us_package_application_class(const us_package *package); /* NULL if it names none */
int32_t us_package_target_sdk(const us_package *package);
const char *us_package_meta_data(const us_package *package, const char *name); /* as text, or NULL */

/* Whether its DEX files hold the class. Without DEX files: whether its manifest names the class. */
bool us_package_has_class(const us_package *package, const char *class_name);

/* The component of that kind after `previous` (NULL: the first), in manifest order. NULL at the end. */
const us_component *us_package_next(const us_package *package, us_component_kind kind,
                                    const us_component *previous);

/* Both give NULL if there is none. `class_name` is the full name. */
const us_component *us_package_find(const us_package *package, us_component_kind kind,
                                    const char *class_name);
const us_component *us_package_find_authority(const us_package *package, const char *authority);

const us_package *us_component_package(const us_component *component);
us_component_kind us_component_kind_of(const us_component *component);
const char *us_component_class(const us_component *component);  /* "com.example.Main" */
const char *us_component_target(const us_component *component); /* an alias's activity, or NULL */
const char *us_component_process(const us_component *component);
const char *us_component_permission(const us_component *component); /* or NULL */
bool us_component_exported(const us_component *component);
bool us_component_enabled(const us_component *component); /* as declared, and its application too */
const char *us_component_meta_data(const us_component *component, const char *name); /* as text, or NULL */

us_launch_mode us_component_launch_mode(const us_component *activity);
const char *us_component_affinity(const us_component *activity); /* NULL if it has none */
bool us_component_translucent(const us_component *activity);     /* by its theme */
bool us_component_floating(const us_component *activity);
int32_t us_component_orientation(const us_component *activity); /* ActivityInfo.SCREEN_ORIENTATION_* */

/* Both give NULL past the last one. */
const char *us_component_authority(const us_component *provider, size_t index);
const struct us_filter *us_component_filter(const us_component *component, size_t index);

#endif
