/*
 * Embeds the hook engine: makes a function pointer a hook point, hooks it, and takes the hook off again.
 *
 *     cc hook.c $(pkg-config --cflags --libs understudy) -o hook
 */
#include <understudy/hook_host.h>

#include <stdio.h>
#include <stdlib.h>

static int plain_price(const char *item, int count)
{
    (void)item;
    return 10 * count;
}

static int (*price)(const char *item, int count) = plain_price;

static void halve(us_call *call, void *data)
{
    (void)data;
    char *arguments = us_call_arguments_text(call);
    printf("hooked %s(%s)\n", us_call_name(call), arguments);
    free(arguments);
    US_RESULT(call, int) /= 2;
}

int main(void)
{
    us_point_register("Shop.price", "int", "(const char *item, int count)", (us_function *)&price);
    us_plugin *sale = us_plugin_new("sale", NULL);
    if (us_intercept(sale, "Shop.*", NULL, halve, NULL) != 0) {
        fprintf(stderr, "%s\n", us_hook_error());
        return 1;
    }
    printf("%d\n", price("tea", 3));
    us_plugin_unload(sale);
    printf("%d\n", price("tea", 3));
    return 0;
}
