/* The inside of contexts, applications and loaded packages. */
#ifndef US_APP_CONTEXT_CONTEXT_H
#define US_APP_CONTEXT_CONTEXT_H

#include "app/classes/classes.h"

#include <understudy/instrumentation.h>

/* A ContextImpl or a ContextWrapper. The first member of every component that is a context. */
struct us_context {
    us_object object;
    us_context *base;            /* of a wrapper, which holds a reference */
    us_loaded_apk *package_info; /* of a ContextImpl */
    us_context *outer;           /* of a ContextImpl: the component that it serves, or itself */
};

struct us_application {
    us_context context;
    us_loaded_apk *package_info;
};

struct us_loaded_apk {
    us_object object;
    const us_package *package;
    us_class_loader *class_loader;
    us_application *application;
    us_component_factory *factory; /* from 28, once it has a class loader */
};

extern us_base_class us_context_wrapper_class;

/* ContextWrapper.attachBaseContext */
void us_context_attach_base(us_context *wrapper, us_context *base);

/* performFinalCleanup, once the component that the context serves has been destroyed. Takes NULL. */
void us_context_clean_up(us_context *context);

/* The ContextImpl under any wrappers; NULL if one of them has no base. */
us_context *us_context_impl(us_context *context);

/* Its factory, or the default one if it names none or is NULL. */
us_component_factory *us_loaded_apk_factory(us_loaded_apk *package_info);

us_component_factory *us_default_factory(void);

/* Makes the factory that a package names; the default one after a failure, which is logged. */
us_component_factory *us_factory_load(us_class_loader *loader, const char *class_name);

/* Loads a class and makes an instance of it, which must be a `base`. NULL with an exception. */
void *us_instantiate(us_class_loader *loader, const char *class_name, const us_base_class *base);

/* NULL if the process has not loaded a package of that name. */
us_loaded_apk *us_peek_package_info(const char *package);

/* Drops a package that was removed or replaced. What was made from it lives on. */
void us_forget_package_info(const char *package);

#endif
