/* Inline hooks, as plugins ask for them. */
#include "hooks/inline/site.h"
#include "hooks/plugin.h"

#include <dlfcn.h>

int us_hook_function(us_plugin *plugin, us_function target, us_function replacement, us_function *next)
{
    us_hook *hook = NULL;
    us_site *site = NULL;
    int status = us_request_begin(plugin, &hook);
    if (status == 0 && (!target || target == replacement))
        status = us_engine_fail(US_EINVALID, "the function to hook is %s",
                                target ? "its own replacement" : "NULL");
    if (status == 0)
        status = us_site_prepare(target, &site);
    if (status == 0) /* `next` is set before the patch, since patching may itself call the function */
        status = us_chain_add_typed(&site->point, hook, replacement, next);
    if (status == 0)
        status = us_site_patch(site);
    return us_request_end(hook, status);
}

static int check_interceptable(us_function target, const char *name)
{
    static const char *const used_by_libffi[] = {"memcpy", "memmove", "memset"};
    static const char *const returning_twice[] = {"setjmp", "_setjmp", "__sigsetjmp", "vfork", "getcontext"};
    for (size_t i = 0; i < US_COUNT(used_by_libffi); i++)
        if ((us_function)dlsym(RTLD_DEFAULT, used_by_libffi[i]) == target)
            return us_engine_fail(US_EINVALID,
                                  "%s cannot be intercepted, as libffi calls it; use a typed hook", name);
    for (size_t i = 0; i < US_COUNT(returning_twice); i++)
        if ((us_function)dlsym(RTLD_DEFAULT, returning_twice[i]) == target)
            return us_engine_fail(US_EINVALID, "%s cannot be intercepted, as it returns twice", name);
    return 0;
}

static int add_interceptor(us_function target, const char *prototype, us_closure description)
{
    description.signature = us_signature_parse_prototype(prototype, &description.name);
    if (!description.signature)
        return us_engine_fail(US_ESIGNATURE, "'%s': %s", prototype, us_hook_error());
    if (!target)
        target = us_find_function(description.name);
    us_site *site = NULL;
    int status = target ? check_interceptable(target, description.name) : US_ENO_POINT;
    if (status == 0)
        status = us_site_prepare(target, &site);
    if (status != 0)
        return status;
    description.point = &site->point;
    if (!description.name[0])
        description.name = site->point.name;
    status = us_chain_add_closure(description);
    return status == 0 ? us_site_patch(site) : status;
}

int us_intercept_function(us_plugin *plugin, us_function target, const char *prototype,
                          us_call_callback before, us_call_callback after, void *data)
{
    us_closure description = {.before = before, .after = after, .data = data, .guarded = true};
    int status = us_request_begin(plugin, &description.hook);
    if (status == 0)
        status = prototype ? add_interceptor(target, prototype, description)
                           : us_engine_fail(US_EINVALID, "the prototype is NULL");
    return us_request_end(description.hook, status);
}
