#include "os/objects/catalogue.h"

#include "os/binder/binder.h"
#include "package/model.h"

#include <understudy/hook_host.h>
#include <understudy/intent.h>
#include <understudy/looper.h>

#define PRINTER(type, expression) \
    static char *print_##type(const void *pointer) \
    { \
        const type *value = pointer; \
        return expression; \
    }

PRINTER(us_intent, us_intent_to_string(value))
PRINTER(us_bundle, us_bundle_to_string(value))
PRINTER(us_uri, us_strdup(us_uri_string(value)))
PRINTER(us_component_name, us_component_name_to_string(value))
PRINTER(us_component, us_strdup(value->flat_name))
PRINTER(us_package, us_strdup(value->name))
PRINTER(us_class, us_strdup(us_class_name(value)))
PRINTER(us_exception, us_strdup(us_exception_text(value)))
PRINTER(us_message, us_message_describe(value))
PRINTER(us_object, us_strdup(us_object_text((void *)value)))

static void register_printers(void)
{
#define REGISTER(type) us_printer_register(#type " *", print_##type)
    REGISTER(us_intent);
    REGISTER(us_bundle);
    REGISTER(us_uri);
    REGISTER(us_component_name);
    REGISTER(us_component);
    REGISTER(us_package);
    REGISTER(us_class);
    REGISTER(us_exception);
    REGISTER(us_message);
    us_printer_register("us_binder *", print_us_object);
    us_printer_register("us_handler *", print_us_object);
}

void us_catalogue_add_object_type(const char *pointer_type)
{
    us_printer_register(pointer_type, print_us_object);
}

static const void *pending_exception(void)
{
    return us_thrown();
}

void us_catalogue_register(const us_profile *profile)
{
    for (const us_table_info *table = us_tables(); table; table = table->next) {
        for (size_t i = 0; i < table->count; i++) {
            const us_method_info *method = &table->methods[i];
            if (!us_profile_within(profile, method->levels))
                continue;
            char *name = us_format("%s.%s", us_table_class_name(table, profile), method->name);
            us_point_register(name, us_method_result_type(method), method->parameters, &table->slots[i]);
            us_free(name);
        }
    }
    register_printers();
    us_hooks_set_pending_check(pending_exception);
}
