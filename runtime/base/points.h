/* The catalogue of hook points: every table that the runtime calls through. */
#ifndef US_BASE_POINTS_H
#define US_BASE_POINTS_H

#include "base/profile.h"

typedef struct us_method_info {
    uint32_t levels;
    const char *name, *result, *parameters;
} us_method_info;

typedef struct us_table_info {
    const char *class_name;         /* Android's; several tables may share one */
    const char *class_name_from_29; /* where the split of the activity manager moved the methods, or NULL */
    const char *symbol;             /* "us_handler_table" */
    us_function *slots;
    const us_method_info *methods;
    size_t count;
    struct us_table_info *next;
} us_table_info;

/* Declares a function with the prototype of a table's slot. */
#define US_LIKE(table, method) __typeof__(*us_##table##_table.method)

#define US_METHOD_INFO(levels, result, name, parameters) {levels, #name, #result, #parameters},

/* Enters us_NAME_table in the catalogue, and describes it as us_NAME_table_info. */
#define US_REGISTER_TABLE(name, class_name, METHODS) \
    US_REGISTER_RENAMED_TABLE(name, class_name, NULL, METHODS)
#define US_REGISTER_RENAMED_TABLE(name, class_name, class_name_from_29, METHODS) \
    static const us_method_info name##_method_infos[] = {METHODS(US_METHOD_INFO)}; \
    extern us_table_info us_##name##_table_info; \
    __attribute__((constructor)) static void register_##name##_table(void) \
    { \
        us_tables_add(&us_##name##_table_info); \
    } \
    us_table_info us_##name##_table_info = {class_name, \
                                            class_name_from_29, \
                                            "us_" #name "_table", \
                                            (us_function *)&us_##name##_table, \
                                            name##_method_infos, \
                                            US_COUNT(name##_method_infos), \
                                            NULL}

void us_tables_add(us_table_info *table);

/* The first table in order of class name; follow `next`. */
const us_table_info *us_tables(void);

const char *us_table_class_name(const us_table_info *table, const us_profile *profile);

#endif
