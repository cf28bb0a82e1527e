#include "os/binder/marshal.h"

#include "os/binder/binder.h"
#include "os/binder/parcel.h"
#include "os/binder/values.h"
#include "os/objects/catalogue.h"
#include "os/process/level.h"

#include <understudy/hook_host.h>

#include <stdio.h>
#include <stdlib.h>

/* A method's code is FIRST_CODE + 256 * its interface's place + its own place. */
enum { FIRST_CODE = 0x01000000, MOST_PARAMETERS = 24 };

typedef struct method {
    us_interface_method description;
    const us_table_info *interface;
    size_t index;
    uint32_t code;
    bool oneway, on_level;
    us_value_type_info result, *parameters;
} method;

typedef struct interface {
    const us_table_info *table;
    method *methods; /* NULL until prepared */
} interface;

static US_VECTOR(interface) interfaces;

void us_interface_add(const us_table_info *table)
{
    US_PUSH(interfaces, (interface){table, NULL});
}

static const interface *interface_of(uint32_t code)
{
    const size_t place = (code - FIRST_CODE) / 256;
    const bool known = place < interfaces.count && code % 256 < interfaces.items[place].table->count;
    return known ? &interfaces.items[place] : NULL;
}

char *us_interface_method_name(uint32_t code)
{
    const interface *found = interface_of(code);
    return found ? us_format("%s.%s", us_table_class_name(found->table, us_process_profile()),
                             found->table->methods[code % 256].name)
                 : NULL;
}

const us_interface_method *us_interface_method_at(const void *table, const us_function *slot)
{
    US_EACH(known, interfaces) {
        if (known->table->slots == table)
            return &known->methods[slot - known->table->slots].description;
    }
    return NULL;
}

static us_function implementation_of(const us_binder *binder, const method *wanted)
{
    US_EACH(implementation, binder->implementations) {
        if (implementation->table == wanted->interface->slots && wanted->on_level)
            return ((const us_function *)implementation->methods)[wanted->index];
    }
    return NULL;
}

static bool has_null_argument(const method *called, void *const *arguments)
{
    for (size_t i = 0; i < us_signature_count(called->description.signature); i++) {
        const char *name = us_signature_name(called->description.signature, i);
        if (called->parameters[i].codec && !*(void *const *)arguments[i] && !us_ends_with(name, "_or_null")) {
            us_throw(US_NULL_POINTER, "%s: %s must not be null", called->description.name, name);
            return true;
        }
    }
    return false;
}

static void throw_unsupported(const method *called)
{
    us_throw("java.lang.UnsupportedOperationException", "%s is not implemented by this object",
             called->description.name);
}

static void send_call(us_call *call, const method *called, us_address target)
{
    void **arguments = us_call_arguments(call);
    us_parcel *data = us_parcel_new(), *reply = called->oneway ? NULL : us_parcel_new();
    for (size_t i = 1; i < us_signature_count(called->description.signature); i++)
        us_value_write(data, &called->parameters[i], arguments[i]);

    const us_call_status status = us_binder_call(target, called->code, data, reply);
    if (status == US_CALL_UNKNOWN)
        throw_unsupported(called);
    if (status == US_CALL_OK && reply)
        us_value_read(reply, &called->result, us_call_result_address(call));
    us_parcel_free(data);
    us_parcel_free(reply);
}

static void call_method(us_call *call, void *data)
{
    const method *called = data;
    if (!called->on_level) {
        us_throw("java.lang.NoSuchMethodError", "No interface method %s", called->description.name);
        return;
    }
    if (has_null_argument(called, us_call_arguments(call)))
        return;
    us_binder *target = us_binder_real(US_ARGUMENT(call, us_binder *, 0));
    if (!us_binder_is_local(target)) {
        send_call(call, called, target->address);
        return;
    }
    const us_function implementation = implementation_of(target, called);
    US_ARGUMENT(call, us_binder *, 0) = target;
    if (implementation)
        us_call_forward(call, implementation);
    else
        throw_unsupported(called);
}

bool us_interface_execute(us_binder *binder, uint32_t code, us_parcel *data, us_parcel *reply)
{
    const interface *found = interface_of(code);
    const method *called = found ? &found->methods[code % 256] : NULL;
    const us_function implementation = called ? implementation_of(binder, called) : NULL;
    if (!implementation)
        return false;

    const size_t count = us_signature_count(called->description.signature);
    us_value values[MOST_PARAMETERS] = {{.pointer = binder}}, result = {0};
    void *arguments[MOST_PARAMETERS] = {&values[0]};
    for (size_t i = 1; i < count; i++) {
        arguments[i] = &values[i];
        us_value_read(data, &called->parameters[i], arguments[i]);
    }
    if (!data->failed && !has_null_argument(called, arguments)) {
        us_signature_invoke(called->description.signature, implementation, arguments, &result);
        us_value_write(reply, &called->result, &result);
        if (!called->result.is_const || called->result.is_list)
            us_value_free(&called->result, &result);
    }
    for (size_t i = 1; i < count; i++)
        us_value_free(&called->parameters[i], &values[i]);
    return true;
}

/* A method list that cannot be marshalled is a fault in the runtime's own source. */
static void require(bool condition, const method *prepared, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "understudy: cannot marshal %s: %s\n", prepared->description.name, what);
    abort();
}

static void prepare(method *prepared)
{
    const us_method_info *info = &prepared->interface->methods[prepared->index];
    prepared->oneway = us_streq(info->result, "us_oneway");
    prepared->on_level = us_profile_within(us_process_profile(), info->levels);
    const us_signature *signature = us_signature_parse(us_method_result_type(info), info->parameters, NULL);
    prepared->description = (us_interface_method){us_interface_method_name(prepared->code), signature};
    require(signature && us_signature_count(signature) <= MOST_PARAMETERS, prepared, info->parameters);

    require(us_value_type_parse(us_signature_result_type(signature), &prepared->result), prepared,
            info->result);
    prepared->parameters = us_alloc(us_signature_count(signature) * sizeof *prepared->parameters);
    for (size_t i = 0; i < us_signature_count(signature); i++) {
        const char *type = us_signature_type(signature, i);
        require(us_value_type_parse(type, &prepared->parameters[i]), prepared, type);
    }

    us_function *slot = &prepared->interface->slots[prepared->index];
    const us_function proxy =
        us_closure_new(NULL, prepared->description.name, signature, call_method, prepared);
    require(proxy != NULL, prepared, "no memory for a closure");
    if (us_point_of_slot(slot))
        us_point_set_original(slot, proxy);
    else
        *slot = proxy;
}

void us_interfaces_prepare(void)
{
    for (size_t place = 0; place < interfaces.count; place++) {
        interface *known = &interfaces.items[place];
        if (known->methods)
            continue;
        known->methods = us_alloc(known->table->count * sizeof *known->methods);
        for (size_t i = 0; i < known->table->count; i++) {
            known->methods[i] = (method){
                .interface = known->table, .index = i, .code = (uint32_t)(FIRST_CODE + 256 * place + i)};
            prepare(&known->methods[i]);
        }
    }
}
