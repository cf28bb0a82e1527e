/* What `understudy manifest` prints. */
#ifndef US_PACKAGE_DESCRIBE_H
#define US_PACKAGE_DESCRIBE_H

#include "base/json.h"
#include "base/text.h"
#include "package/model.h"

json_t *us_package_to_json(const us_package *package);

/* Gives `defaults`, and each of its components, an "onDevice" with the keys that are different in `device`.
 */
void us_package_json_mark_differences(json_t *defaults, json_t *device);

void us_package_describe(const us_package *package, us_text *out);

/* Whether the package is an APK whose DEX files lack the component's class. */
bool us_component_class_is_missing(const us_component *component);

#endif
