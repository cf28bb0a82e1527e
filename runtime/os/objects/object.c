#include "os/objects/object.h"

#include "base/text.h"
#include "base/vector.h"
#include "os/events/tracer.h"
#include "os/process/level.h"

#include <understudy/binder.h>
#include <understudy/class_loader.h>
#include <understudy/hook_host.h>
#include <understudy/intent.h>

typedef struct us_layer {
    const void *table, *overrides;
    size_t size;
    void *data;
    us_plugin *plugin;
    const bool *alive;
    struct us_layer *next;
} us_layer;

typedef struct statics {
    uint32_t levels;
    us_object *object;
} statics;

typedef struct liveness {
    const us_plugin *plugin;
    bool alive;
    struct liveness *next;
} liveness;

static US_VECTOR(statics) all_statics;

static void mark_unloaded(void *record)
{
    ((liveness *)record)->alive = false;
}

const bool *us_plugin_liveness(us_plugin *plugin)
{
    static liveness no_plugin = {.alive = true};
    static liveness *records = &no_plugin;
    for (const liveness *record = records; record; record = record->next) {
        if (record->plugin == plugin)
            return &record->alive;
    }
    liveness *record = US_NEW(liveness);
    *record = (liveness){plugin, true, records};
    records = record;
    us_plugin_defer(plugin, mark_unloaded, record);
    return &record->alive;
}

/* A table built against an older header is shorter. */
static us_function override_at(const void *overrides, size_t size, size_t index)
{
    return index < size / sizeof(us_function) ? ((const us_function *)overrides)[index] : NULL;
}

us_function us_object_method(const void *object, const void *below, const void *table,
                             const us_function *slot)
{
    const us_object *self = object;
    const size_t index = (size_t)(slot - (const us_function *)table);
    us_function method = NULL;
    for (const us_layer *layer = self ? self->layers : NULL; layer && !method; layer = layer->next) {
        if (!below && layer->table == table && *layer->alive)
            method = us_tracer_wrap(layer->plugin, slot, override_at(layer->overrides, layer->size, index));
        else if (layer->overrides == below)
            below = NULL;
    }
    for (const us_class *type = self ? self->type : NULL; type && !method; type = type->parent) {
        if (!below && type->find_method)
            method = type->find_method(object, table, slot);
        else if (!below && type->table == table)
            method = override_at(type->overrides, type->overrides_size, index);
        else if (type->overrides == below)
            below = NULL;
    }
    return method ? method : *slot;
}

static us_layer *layer_of(const us_object *self, const void *overrides)
{
    us_layer *layer = self->layers;
    while (layer && layer->overrides != overrides)
        layer = layer->next;
    return layer;
}

static void note_overrides(us_plugin *plugin, const us_function *slots, const void *overrides, size_t size)
{
    for (size_t i = 0; i < size / sizeof *slots; i++) {
        const us_function method = override_at(overrides, size, i);
        us_point *point = method ? us_point_of_slot(&slots[i]) : NULL;
        if (point)
            us_point_note_override(point, plugin, method);
    }
}

void us_object_override(us_plugin *plugin, void *object, const void *table, const void *overrides,
                        size_t size, void *data)
{
    us_object *self = object;
    if (!self || !overrides)
        return;
    if (plugin)
        note_overrides(plugin, table, overrides, size);
    /* Laid on twice, a table would be its own super. */
    us_layer *layer = layer_of(self, overrides);
    if (!layer) {
        layer = US_NEW(us_layer);
        layer->next = self->layers;
        self->layers = layer;
    }
    *layer = (us_layer){table, overrides, size, data, plugin, us_plugin_liveness(plugin), layer->next};
}

void *us_override_data(const void *object, const void *overrides)
{
    const us_layer *layer = object ? layer_of(object, overrides) : NULL;
    return layer ? layer->data : NULL;
}

void *us_object_state(void *object, size_t size)
{
    us_object *self = object;
    if (!self->state)
        self->state = us_alloc(size);
    return self->state;
}

void us_object_destroy(us_object *object)
{
    while (object->layers) {
        us_layer *layer = object->layers;
        object->layers = layer->next;
        us_free(layer);
    }
    us_free(object->state);
    us_free(object->text);
}

const us_class *us_object_class(const void *object)
{
    return object ? ((const us_object *)object)->type : NULL;
}

const char *us_class_name(const us_class *type)
{
    return type ? type->name : NULL;
}

bool us_instance_of(const void *object, const char *class_name)
{
    const us_class *type = us_object_class(object);
    while (type && !us_streq(type->name, class_name))
        type = type->parent;
    return type != NULL;
}

/* Seven hex digits, as most of Android's have. */
static uint32_t scatter(uint64_t number)
{
    return (uint32_t)(number * 0x9e3779b97f4a7c15U >> 36) | 0x1000000;
}

uint32_t us_object_hash(us_object *object)
{
    static uint64_t hashed;
    if (!object->hash)
        object->hash = scatter(++hashed);
    return object->hash;
}

uint32_t us_identity_hash(const void *object)
{
    return scatter((uintptr_t)object);
}

const char *us_object_text(void *object)
{
    us_object *self = object;
    if (self && !self->text)
        self->text = us_format("%s@%x", self->type->name, us_object_hash(self));
    return self ? self->text : "null";
}

static void throw_no_such_field(const char *class_name, const char *name)
{
    char *descriptor = us_strdup(class_name);
    for (char *dot = descriptor; (dot = strchr(dot, '.'));)
        *dot = '/';
    us_throw("java.lang.NoSuchFieldException",
             "No field %s in class L%s; (declaration of '%s' appears in /system/framework/framework.jar)",
             name, descriptor, class_name);
    us_free(descriptor);
}

/* After a failed step, a chain of look-ups keeps the first exception. */
static const us_field_info *find_field(const void *object, const char *name)
{
    for (const us_class *type = us_object_class(object); type; type = type->parent) {
        for (const us_field_info *field = type->fields; field && field->name; field++) {
            if (us_streq(field->name, name) && us_profile_within(us_process_profile(), field->levels))
                return field;
        }
    }
    if (object)
        throw_no_such_field(us_object_class(object)->name, name);
    else if (!us_thrown())
        us_throw(US_NULL_POINTER, "Attempt to read from field '%s' on a null object reference", name);
    return NULL;
}

void *us_get_field(const void *object, const char *name)
{
    const us_field_info *field = find_field(object, name);
    return field ? *(void *const *)((const char *)object + field->offset) : NULL;
}

/* The new value is taken before the old one goes, as it may be the old one or lie inside it. */
static void store(us_field_holds holds, void **place, void *value)
{
    void *old = *place;
    switch (holds) {
    case US_HOLDS_POINTER:
        *place = value;
        break;
    case US_HOLDS_INTENT:
        *place = us_intent_copy(value);
        us_intent_free(old);
        break;
    case US_HOLDS_BUNDLE:
        *place = us_bundle_copy(value);
        us_bundle_free(old);
        break;
    case US_HOLDS_TEXT:
    case US_HOLDS_NAME:
        *place = holds == US_HOLDS_TEXT ? (void *)us_strdup(value) : us_component_name_copy(value);
        us_free(old);
        break;
    case US_HOLDS_BINDER:
        *place = us_binder_ref(value);
        us_binder_unref(old);
        break;
    case US_HOLDS_INSTANCE:
        *place = us_retain(value);
        us_release(old);
    }
}

void *us_retain(void *instance)
{
    us_object *object = instance;
    if (object && object->references)
        object->references++;
    return instance;
}

void us_release(void *instance)
{
    us_object *object = instance;
    if (!object || !object->references || --object->references)
        return;
    const us_class *type = object->type;
    while (type && !type->finalize)
        type = type->parent;
    if (type)
        type->finalize(instance);
    us_object_destroy(object);
    us_free(object);
}

bool us_set_field(void *object, const char *name, const void *value)
{
    const us_field_info *field = find_field(object, name);
    if (field)
        store(field->holds, (void **)((char *)object + field->offset), (void *)value);
    return field != NULL;
}

bool us_replace_field(us_plugin *plugin, void *object, const char *name, const void *value)
{
    const us_field_info *field = find_field(object, name);
    if (!field || !plugin || (field->holds != US_HOLDS_POINTER && field->holds != US_HOLDS_INSTANCE))
        return field && us_set_field(object, name, value);
    if (field->holds == US_HOLDS_INSTANCE)
        us_retain((void *)value);
    us_tracer_note_owner(plugin, value);
    us_plugin_swap(plugin, (char *)object + field->offset, value);
    return true;
}

void us_class_add_statics(uint32_t levels, us_object *object)
{
    US_PUSH(all_statics, (statics){levels, object});
}

void *us_class_statics(const char *class_name)
{
    US_EACH(known, all_statics) {
        if (us_streq(known->object->type->name, class_name) &&
            us_profile_within(us_process_profile(), known->levels))
            return known->object;
    }
    us_throw("java.lang.ClassNotFoundException", "%s", class_name);
    return NULL;
}
