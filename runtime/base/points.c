#include "base/points.h"

#include <understudy/strings.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static us_table_info *tables;

void us_tables_add(us_table_info *table)
{
    us_table_info **link = &tables;
    while (*link && strcmp((*link)->class_names->value, table->class_names->value) <= 0)
        link = &(*link)->next;
    table->next = *link;
    *link = table;
}

const us_table_info *us_tables(void)
{
    return tables;
}

const char *us_table_class_name(const us_table_info *table, const us_profile *profile)
{
    return US_VALUE_ON(table->class_names, profile->api);
}

const char *us_method_result_type(const us_method_info *method)
{
    return us_streq(method->result, "us_oneway") ? "void" : method->result;
}

static const us_method_info *method_at(const us_function *slot)
{
    for (const us_table_info *table = tables; table; table = table->next) {
        const size_t index = ((uintptr_t)slot - (uintptr_t)table->slots) / sizeof *slot;
        if (index < table->count)
            return &table->methods[index];
    }
    abort();
}

bool us_profile_has_slot(const us_profile *profile, const us_function *slot)
{
    return us_profile_within(profile, method_at(slot)->levels);
}

us_function us_step_on(const us_profile *profile, const us_function *const *slots)
{
    for (const us_function *const *slot = slots; *slot; slot++) {
        if (us_profile_has_slot(profile, *slot))
            return **slot;
    }
    /* A gap in the method lists is a fault in the runtime's own source. */
    fprintf(stderr, "understudy: the step %s has no name on API %d\n", method_at(*slots)->name, profile->api);
    abort();
}
