/* android.content.ComponentName, and its three spellings. */
#ifndef UNDERSTUDY_COMPONENT_NAME_H
#define UNDERSTUDY_COMPONENT_NAME_H

#include <understudy/strings.h>

/* Write one in place, `&(us_component_name){"com.example", "com.example.Main"}`, or make one that owns its
 * strings. */
typedef struct us_component_name {
    const char *package, *class_name;
} us_component_name;

/* Each result is one block for us_free(). A class ".Main" is taken as relative to the package. */
us_component_name *us_component_name_new(const char *package, const char *class_name);
us_component_name *us_component_name_copy(const us_component_name *name); /* NULL gives NULL */
us_component_name *us_component_name_parse(const char *text);             /* NULL unless it is "pkg/Class" */

/* NULL equals only NULL. */
bool us_component_name_equals(const us_component_name *left, const us_component_name *right);

char *us_component_name_flatten(const us_component_name *name);       /* pkg/pkg.Main */
char *us_component_name_flatten_short(const us_component_name *name); /* pkg/.Main */
char *us_component_name_to_string(const us_component_name *name);     /* ComponentInfo{pkg/pkg.Main} */

#endif
