/* The catalogue of hook points: every table that the runtime calls through. */
#ifndef US_BASE_POINTS_H
#define US_BASE_POINTS_H

#include "base/profile.h"

typedef struct us_method_info {
    uint32_t levels;
    const char *name, *result, *parameters;
} us_method_info;

typedef struct us_table_info {
    const us_name_change *class_names; /* Android's, by level; several tables may share one */
    const char *symbol;                /* "us_handler_table" */
    us_function *slots;
    const us_method_info *methods;
    size_t count;
    struct us_table_info *next;
} us_table_info;

/* Declares a function with the prototype of a table's slot. */
#define US_LIKE(table, method) __typeof__(*us_##table##_table.method)

#define US_METHOD_INFO(levels, result, name, parameters) {levels, #name, #result, #parameters},

/* Enters us_NAME_table in the catalogue, as us_NAME_table_info. Its class's names follow, as a history. */
#define US_REGISTER_TABLE(name, METHODS, ...) \
    static const us_name_change name##_class_names[] = US_HISTORY(__VA_ARGS__); \
    static const us_method_info name##_method_infos[] = {METHODS(US_METHOD_INFO)}; \
    extern us_table_info us_##name##_table_info; \
    __attribute__((constructor)) static void register_##name##_table(void) \
    { \
        us_tables_add(&us_##name##_table_info); \
    } \
    us_table_info us_##name##_table_info = { \
        name##_class_names,  "us_" #name "_table",          (us_function *)&us_##name##_table, \
        name##_method_infos, US_COUNT(name##_method_infos), NULL}

void us_tables_add(us_table_info *table);

/* The first table in order of its class's oldest name; follow `next`. */
const us_table_info *us_tables(void);

const char *us_table_class_name(const us_table_info *table, const us_profile *profile);

/* The result type as C knows it: a one-way method's is void. */
const char *us_method_result_type(const us_method_info *method);

/* Whether the level has a hook point, by its method list: US_HAS_POINT(profile, some_table.method). */
#define US_HAS_POINT(profile, slot) us_profile_has_slot((profile), (const us_function *)&(slot))

/*
 * A step that Android has renamed has a slot for each of its names. This gives the function in the one that
 * the level has: US_STEP(profile, &old_table.oldName, &new_table.newName)(arguments).
 */
#define US_STEP(profile, slot, ...) \
    ((__typeof__(*(slot)))us_step_on( \
        (profile), (const us_function *const *)(__typeof__(slot)[]){slot, __VA_ARGS__, NULL}))

bool us_profile_has_slot(const us_profile *profile, const us_function *slot);
us_function us_step_on(const us_profile *profile, const us_function *const *slots);

#endif
