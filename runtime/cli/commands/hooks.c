/* Lists the hook points, writes their reference page, and shows what an inline hook would do. */
#include "cli/command.h"

#include "base/json.h"
#include "base/text.h"
#include "base/vector.h"
#include "os/objects/catalogue.h"

#include <understudy/hook_host.h>

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct listed_point {
    char *name, *signature;
    const char *method;
    const us_table_info *table;
    uint32_t profiles; /* a bit for each that has it under this name */
} listed_point;

typedef US_VECTOR(listed_point) listing;

static const us_option options[] = {
    {US_OPTION_API},
    {US_OPTION_JSON},
    {"--markdown", NULL, "print the reference page, for all levels"},
    {"--disassemble", "SYMBOL", "show a function's first bytes, and an inline hook's patch and trampoline"},
    {0},
};

/* A formatter takes "(T *self)" inside a macro for a product, and spaces the star. */
static char *signature_of(const us_method_info *method)
{
    const char *result = us_method_result_type(method);
    char *spaced = us_format("%s %s%s", result, method->name, method->parameters);
    us_text text = {0};
    for (const char *cursor = spaced; *cursor; cursor++) {
        if (*cursor != ' ' || cursor[-1] != '*')
            us_text_add_char(&text, *cursor);
    }
    us_free(spaced);
    return us_text_take(&text);
}

static void add_point(listing *points, listed_point point)
{
    US_EACH(known, *points) {
        if (known->table == point.table && us_streq(known->name, point.name) &&
            us_streq(known->signature, point.signature)) {
            known->profiles |= point.profiles;
            us_free(point.name);
            us_free(point.signature);
            return;
        }
    }
    US_PUSH(*points, point);
}

/* A name without a dot may be a class or a method. */
static bool matches(const char *glob, const char *class_name, const char *method, const char *name)
{
    return fnmatch(glob, name, 0) == 0 || us_streq(glob, class_name) || us_streq(glob, method);
}

static void collect(listing *points, const us_profile *profile, uint32_t bit, const char *glob)
{
    for (const us_table_info *table = us_tables(); table; table = table->next) {
        const char *class_name = us_table_class_name(table, profile);
        for (const us_method_info *method = table->methods; method < table->methods + table->count;
             method++) {
            char *name = us_format("%s.%s", class_name, method->name);
            if (us_profile_within(profile, method->levels) && matches(glob, class_name, method->name, name))
                add_point(points, (listed_point){name, signature_of(method), method->name, table, bit});
            else
                us_free(name);
        }
    }
}

static int compare_points(const void *one, const void *other)
{
    const listed_point *left = one, *right = other;
    const int by_name = strcmp(left->name, right->name);
    return by_name ? by_name : (int)left->profiles - (int)right->profiles;
}

static char *slot_of(const listed_point *point)
{
    return us_format("%s.%s", point->table->symbol, point->method);
}

static void print_text(const listing *points)
{
    size_t width = 0;
    US_EACH(point, *points)
        width = strlen(point->name) > width ? strlen(point->name) : width;
    US_EACH(point, *points)
        printf("%-*s  %s\n", (int)width, point->name, point->signature);
}

static void print_json(const listing *points)
{
    json_t *array = json_array();
    US_EACH(point, *points) {
        char *slot = slot_of(point);
        json_array_append_new(
            array, json_pack("{ss ss ss}", "name", point->name, "signature", point->signature, "slot", slot));
        us_free(slot);
    }
    json_dumpf(array, stdout, JSON_INDENT(1));
    putchar('\n');
    json_decref(array);
}

static void print_levels(uint32_t profiles)
{
    if (profiles == (1U << US_PROFILE_COUNT) - 1) {
        fputs("all", stdout);
        return;
    }
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        if (profiles >> i & 1)
            printf("%d%s", us_profile_at(i)->api, profiles >> (i + 1) ? ", " : "");
    }
}

static void print_markdown(const listing *points)
{
    puts("# Hook points\n\n"
         "`make hook-points` writes this page from the tables in the code. `understudy hooks --api N` lists "
         "one level.\n\n"
         "A point's name is its class and its method, as in `Handler.dispatchMessage`. A typed hook names "
         "the table and\n"
         "the method: `US_HOOK(plugin, us_handler_table.dispatchMessage, mine, next)`. See "
         "[plugins.md](plugins.md).");
    const char *previous = "";
    US_EACH(point, *points) {
        const size_t class_length = strlen(point->name) - strlen(point->method);
        if (strncmp(previous, point->name, class_length) != 0)
            printf("\n## %.*s\n\n| Method | Levels | Table |\n| --- | --- | --- |\n", (int)class_length - 1,
                   point->name);
        previous = point->name;
        printf("| `%s` | ", point->signature);
        print_levels(point->profiles);
        printf(" | `%s` |\n", point->table->symbol);
    }
}

/* With no profile it takes them all. */
static int list(const us_profile *profile, const char *glob, void (*print)(const listing *points))
{
    listing points = {0};
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        if (!profile || profile == us_profile_at(i))
            collect(&points, us_profile_at(i), 1U << i, glob);
    }
    if (points.count)
        qsort(points.items, points.count, sizeof *points.items, compare_points);
    print(&points);
    const int status = points.count ? US_EXIT_OK : US_EXIT_NO;
    if (!points.count) {
        us_catalogue_register(profile ? profile : us_profile_find(US_DEFAULT_API));
        us_point_find(glob);
        us_cli_error("%s", us_hook_error());
    }
    US_EACH(point, points) {
        us_free(point->name);
        us_free(point->signature);
    }
    US_VECTOR_FREE(points);
    return status;
}

static int disassemble(const char *symbol)
{
    const us_function function = us_find_function(symbol);
    if (!function)
        return us_cli_error("%s", us_hook_error());
    char *refusal = NULL, *text = us_function_disassemble(function, &refusal);
    if (text)
        fputs(text, stdout);
    else
        us_cli_error("%s", refusal);
    const int status = text ? US_EXIT_OK : US_EXIT_NO;
    us_free(text);
    us_free(refusal);
    return status;
}

static int hooks_main(us_arguments *arguments)
{
    const us_profile *profile = us_profile_find(US_DEFAULT_API);
    const char *glob = NULL, *symbol = NULL;
    void (*print)(const listing *) = print_text;
    while (us_arguments_next(arguments)) {
        if (!arguments->option && glob)
            us_arguments_fail(arguments, "give one glob, in quotes: 'Instrumentation.*'");
        else if (!arguments->option)
            glob = arguments->value;
        else if (us_arguments_at(arguments, "--api"))
            profile = us_arguments_profile(arguments, arguments->value);
        else if (us_arguments_at(arguments, "--disassemble"))
            symbol = arguments->value;
        else
            print = us_arguments_at(arguments, "--json") ? print_json : print_markdown;
    }
    if (symbol && (glob || print != print_text))
        us_arguments_fail(arguments, "--disassemble takes no glob, --json or --markdown");
    if (arguments->failed)
        return US_EXIT_USAGE;
    return symbol ? disassemble(symbol)
                  : list(print == print_markdown ? NULL : profile, glob ? glob : "*", print);
}

const us_command us_hooks_command = {
    .name = "hooks",
    .usage = "[options] [GLOB]",
    .summary = "list the hook points of an API level",
    .example = "understudy hooks --api 28 'Instrumentation.*'",
    .options = options,
    .run = hooks_main,
};
