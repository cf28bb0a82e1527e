/*
 * Objects, as Java has them: a class, methods that can be overridden, and fields found by name.
 *
 * A base class's methods are its table of hook points (us_activity_table). A subclass or a single
 * object lays a table of the same type over it, in which NULL means "inherited".
 */
#ifndef UNDERSTUDY_OBJECT_H
#define UNDERSTUDY_OBJECT_H

#include <understudy/hook.h>
#include <understudy/table.h>

typedef struct us_class us_class;

#define US_METHOD_BELOW(table, method, overrides, object) \
    ((__typeof__(us_##table##_table.method))us_object_method( \
        (object), (overrides), &us_##table##_table, (const us_function *)&us_##table##_table.method))
#define US_FIRST(first, ...) first

/* A virtual call: US_CALL(activity, onCreate, activity, state). The object is evaluated twice. */
#define US_CALL(table, method, ...) \
    US_METHOD_BELOW(table, method, NULL, US_FIRST(__VA_ARGS__, 0))(__VA_ARGS__)

/* The method that `overrides` hides: US_SUPER(&my_methods, activity, onCreate, self, state). */
#define US_SUPER(overrides, table, method, ...) \
    US_METHOD_BELOW(table, method, overrides, US_FIRST(__VA_ARGS__, 0))(__VA_ARGS__)

/* Overrides methods of one object until it dies or the plugin (which may be NULL) is unloaded. */
#define US_OVERRIDE(plugin, table, object, overrides, data) \
    us_object_override((plugin), (object), &us_##table##_table, 1 ? (overrides) : &us_##table##_table, \
                       sizeof(us_##table##_methods), (data))

us_function us_object_method(const void *object, const void *below, const void *table,
                             const us_function *slot);
void us_object_override(us_plugin *plugin, void *object, const void *table, const void *overrides,
                        size_t size, void *data);

/* The `data` that came with `overrides`; NULL if they are not on the object. */
void *us_override_data(const void *object, const void *overrides);

/* Memory that lives as long as the object, zeroed at first use: the fields of a class written in C. */
void *us_object_state(void *object, size_t size);

const us_class *us_object_class(const void *object);
const char *us_class_name(const us_class *type);
bool us_instance_of(const void *object, const char *class_name);
const char *us_object_text(void *object); /* "class@hex", as Object.toString() */

/*
 * Reflection. A field that the class lacks on this level throws NoSuchFieldException.
 * The value stays the caller's: an object copies an intent, a bundle, a string or a component name, and takes
 * its own reference to a token or a base context. Other fields store the pointer.
 */
void *us_get_field(const void *object, const char *name);
bool us_set_field(void *object, const char *name, const void *value);

/* Static fields are fields of what this gives. An unknown class throws ClassNotFoundException. */
void *us_class_statics(const char *class_name);

/* us_set_field on an object that lives as long as the process; unloading puts the old value back. */
bool us_replace_field(us_plugin *plugin, void *object, const char *name, const void *value);

#endif
