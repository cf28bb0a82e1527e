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
