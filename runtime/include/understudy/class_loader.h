/* Classes, the C code that defines them, and class loaders with parents. */
#ifndef UNDERSTUDY_CLASS_LOADER_H
#define UNDERSTUDY_CLASS_LOADER_H

#include <understudy/object.h>
#include <understudy/package.h>

#define US_CLASS_NOT_FOUND "java.lang.ClassNotFoundException"

typedef struct us_app us_app;                   /* the classes of one package, as its DEX files hold them */
typedef struct us_class_loader us_class_loader; /* an object with the field `parent` */

/* The entry point of an app's C files. It runs once in a process, before a class is loaded; 0 is success. */
int us_app_init(us_app *app);

/*
 * Defines a subclass of the table's class: US_DEFINE_CLASS(app, ".Main", activity, &main_methods).
 * A name with a `*` is a glob over the names that the manifest declares. The last definition wins.
 */
#define US_DEFINE_CLASS(app, name, table, overrides) \
    us_app_define_class((app), (name), &us_##table##_table, 1 ? (overrides) : &us_##table##_table, \
                        sizeof(us_##table##_methods))

/* With a NULL `table` the class extends java.lang.Object. `overrides` must outlive the process. */
void us_app_define_class(us_app *app, const char *name, const void *table, const void *overrides,
                         size_t size);

/* Leaves out the stand-ins of these names: the manifest declares them, and no class has them. */
void us_app_omit_class(us_app *app, const char *name);

const us_package *us_app_package(const us_app *app);

/* A package's own classes. NULL, with an exception, if its C code fails. */
us_app *us_app_of(const us_package *package);

/* No classes, for a plugin to define its own. They count as classes of `package`. */
us_app *us_app_new(const us_package *package);

/* clang-format off */
/* Both throw ClassNotFoundException. loadClass asks the parent first. */
#define US_CLASS_LOADER_METHODS(M) \
    M(US_ALL, const us_class *, loadClass, (us_class_loader *self, const char *name)) \
    M(US_ALL, const us_class *, findClass, (us_class_loader *self, const char *name))
US_DECLARE_TABLE(class_loader, US_CLASS_LOADER_METHODS);
/* clang-format on */

/* Holds the framework's classes. */
us_class_loader *us_class_loader_boot(void);

/* A PathClassLoader, which lives as long as the process. `classes` may be NULL; a NULL parent is the boot. */
us_class_loader *us_class_loader_new(us_app *classes, us_class_loader *parent);

/* Appends to its DexPathList. The earliest class of a name wins. */
void us_class_loader_append(us_class_loader *loader, us_app *classes);

us_class_loader *us_class_loader_of(const us_class *type);
const char *us_class_package_name(const us_class *type); /* "android" for the framework's */

/* Java's cast. False, with ClassCastException, unless the object is NULL or of this very class or a subclass.
 */
bool us_class_cast(const us_class *type, const void *object);

/* newInstance() and a cast to `base_class`, such as "android.app.Activity". The caller has one reference. */
void *us_class_new_instance(const us_class *type, const char *base_class);

/* A component is freed soon after its last callback, unless someone holds a reference. Both take NULL. */
void *us_retain(void *instance);
void us_release(void *instance);

/* Puts a `lifecycle` event into the trace, for a callback that the caller is about to make. */
void us_trace_callback(const void *instance, const char *callback);

/* That event, and the call: US_LIFECYCLE_CALL(service, onBind, service, intent). */
#define US_LIFECYCLE_CALL(table, method, ...) \
    (us_trace_callback(US_FIRST(__VA_ARGS__, 0), #method), US_CALL(table, method, __VA_ARGS__))

#endif
