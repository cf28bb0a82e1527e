/* Binder interfaces from method lists: the proxies and stubs that AIDL would generate, made with libffi. */
#ifndef US_OS_BINDER_MARSHAL_H
#define US_OS_BINDER_MARSHAL_H

#include "base/points.h"

#include <understudy/binder.h>

/* How values of one pointer type cross in a Parcel. Neither function sees a NULL. */
typedef struct us_codec {
    const char *type; /* "us_intent" */
    void (*write)(us_parcel *parcel, const void *value);
    void *(*read)(us_parcel *parcel); /* NULL with an exception, for bad input */
    void (*free)(void *value);        /* NULL if values are not owned */
    struct us_codec *next;
} us_codec;

#define US_REGISTER_CODEC(type, write, read, free) \
    __attribute__((constructor)) static void register_##type##_codec(void) \
    { \
        static us_codec codec = {#type, write, read, free, NULL}; \
        us_codec_add(&codec); \
    }

/* Defines us_NAME_table, whose slots send the call to the binder that is their first argument. */
#define US_DEFINE_INTERFACE(name, METHODS, ...) \
    us_##name##_methods us_##name##_table; \
    US_REGISTER_TABLE(name, METHODS, __VA_ARGS__); \
    __attribute__((constructor)) static void register_##name##_interface(void) \
    { \
        us_interface_add(&us_##name##_table_info); \
    } \
    extern us_##name##_methods us_##name##_table

/*
 * Makes a local binder answer an interface; one binder can answer several. `methods` is read at each
 * call, so it can be a table of hook points. A NULL slot throws UnsupportedOperationException.
 */
#define US_IMPLEMENT(binder, name, methods) \
    us_binder_implement((binder), &us_##name##_table, 1 ? (methods) : &us_##name##_table)

void us_codec_add(us_codec *codec);
void us_interface_add(const us_table_info *table);
void us_binder_implement(us_binder *binder, const void *table, const void *methods);

/* Fills the interfaces' slots. Call it once the hook points are registered; later calls do nothing. */
void us_interfaces_prepare(void);

/* A new string, "IActivityManager.startActivity", for the code of a transaction; NULL if it is no method's.
 */
char *us_interface_method_name(uint32_t code);

typedef struct us_interface_method {
    const char *name;
    const us_signature *signature;
} us_interface_method;

/* NULL unless `table` is an interface's. */
const us_interface_method *us_interface_method_at(const void *table, const us_function *slot);

/* Runs the method that `code` names on a local binder. False if it has none. */
bool us_interface_execute(us_binder *binder, uint32_t code, us_parcel *data, us_parcel *reply);

#endif
