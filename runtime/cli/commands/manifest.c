#include "cli/packages.h"

#include "package/describe.h"

#include <malloc.h>
#include <stdio.h>

static const us_option options[] = {
    {US_OPTION_API},
    {US_OPTION_JSON},
    {"--classes", NULL, "read the DEX files too, and mark components whose class is missing"},
    {US_OPTION_PACKAGE_NAME},
    {US_OPTION_TARGET_SDK},
    {US_OPTION_PLACEHOLDER},
    {0},
};

static int print_text(const us_package *package)
{
    us_text text = {0};
    us_package_describe(package, &text);
    fputs(us_text_string(&text), stdout);
    us_text_free(&text);
    return US_EXIT_OK;
}

/* The JSON holds each resource's default value, and beside it what a device of the level would take. */
static int print_json(const us_package *package, const us_named_package *named, const us_profile *profile)
{
    json_t *json = us_package_to_json(package);
    us_package_options by_default = named->options;
    by_default.default_resources = true;
    us_package *plain =
        package->device_differs ? us_package_load(named->path, profile, &by_default, NULL) : NULL;
    if (plain) {
        json_t *device = json;
        json = us_package_to_json(plain);
        us_package_json_mark_differences(json, device);
        json_decref(device);
        us_package_free(plain);
    }
    char *text = json_dumps(json, JSON_INDENT(1));
    puts(text);
    us_free(text);
    json_decref(json);
    return US_EXIT_OK;
}

static int show(us_cli_packages *packages, const us_profile *profile, bool as_json)
{
    /* The command is so short that growing the heap in small steps would be a twentieth of it. */
    mallopt(M_TOP_PAD, 4 << 20);
    if (!us_cli_packages_load(packages, profile))
        return US_EXIT_USAGE;
    if (packages->installed.count > 1)
        return us_cli_error("manifest: name one package, not %zu", packages->installed.count);
    const us_package *package = packages->installed.items[0];
    return as_json ? print_json(package, &packages->named.items[0], profile) : print_text(package);
}

static int manifest_main(us_arguments *arguments)
{
    us_cli_packages packages = {.without_classes = true};
    const us_profile *profile = us_profile_find(US_DEFAULT_API);
    bool as_json = false;
    while (us_arguments_next(arguments)) {
        if (!arguments->option)
            us_cli_packages_add(&packages, arguments->value, false);
        else if (us_arguments_at(arguments, "--api"))
            profile = us_arguments_profile(arguments, arguments->value);
        else if (us_arguments_at(arguments, "--json"))
            as_json = true;
        else if (us_arguments_at(arguments, "--classes"))
            packages.without_classes = false;
        else
            us_cli_packages_option(&packages, arguments);
    }
    if (!packages.named.count)
        us_arguments_fail(arguments, "name a package: an APK, an AndroidManifest.xml or a folder");
    const int status = arguments->failed ? US_EXIT_USAGE : show(&packages, profile, as_json);
    us_cli_packages_free(&packages);
    return status;
}

const us_command us_manifest_command = {
    .name = "manifest",
    .usage = "[options] PKG",
    .summary = "show what the platform sees in a package",
    .example = "understudy manifest --json app.apk",
    .options = options,
    .run = manifest_main,
};
