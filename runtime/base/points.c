#include "base/points.h"

#include <string.h>

static us_table_info *tables;

void us_tables_add(us_table_info *table)
{
    us_table_info **link = &tables;
    while (*link && strcmp((*link)->class_name, table->class_name) <= 0)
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
    const bool moved = table->class_name_from_29 && profile->has_activity_task_manager;
    return moved ? table->class_name_from_29 : table->class_name;
}
