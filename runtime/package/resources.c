#include "package/resources.h"

us_window_item us_window_item_of(us_attribute attribute)
{
    static const us_attribute attributes[US_WINDOW_ITEM_COUNT] = {
        US_ATTR_WINDOW_IS_TRANSLUCENT, US_ATTR_WINDOW_IS_FLOATING, US_ATTR_WINDOW_NO_DISPLAY,
        US_ATTR_WINDOW_DISABLE_PREVIEW, US_ATTR_WINDOW_SHOW_WALLPAPER};
    us_window_item item = 0;
    while (item < US_WINDOW_ITEM_COUNT && attributes[item] != attribute)
        item++;
    return item;
}

bool us_resources_find(us_resources *resources, const us_res_value *reference, us_resource *found)
{
    *found = (us_resource){0};
    return reference->text ? us_values_find(resources, reference->text, found)
                           : us_table_find(resources, reference->data, found);
}

bool us_resources_varies(us_resources *resources, const us_res_value *reference)
{
    return reference->text ? us_values_varies(resources, reference->text)
                           : us_table_varies(resources, reference->data);
}

void us_resources_free(us_resources *resources)
{
    US_VECTOR_FREE(resources->types);
    us_map_free(&resources->by_name);
    us_map_free(&resources->variants);
    us_map_free(&resources->overrides);
    us_exception_free(resources->failure);
}
