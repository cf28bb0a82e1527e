/* `cmd package resolve-activity` and the queries. */
#include "server/commands/commands.h"

#include "base/held.h"
#include "server/activities/activities.h"

typedef struct query_command {
    bool brief, components;
    us_intent *intent;
    us_query query;
} query_command;

static bool parse(us_shell_call *call, us_component_kind kind, query_command *command)
{
    const char *flags = "0";
    const us_intent_option options[] = {{"--brief", &command->brief, NULL},
                                        {"--components", &command->components, NULL},
                                        {"--query-flags", NULL, &flags},
                                        {0}};
    command->intent = us_shell_take_intent(call, options);
    if (!command->intent)
        return false;
    if (!us_system.profile->shell_query_takes_type && us_intent_type(command->intent)) {
        char *data = us_strdup(us_intent_data_string(command->intent));
        us_intent_set_data(command->intent, data);
        us_free(data);
    }
    command->query = (us_query){
        .world = us_system.world, .kind = kind, .intent = command->intent, .caller_uid = US_UID_SHELL};
    return us_shell_parse_int(flags, &command->query.flags);
}

static void print_info(const char *indent, const us_component *info)
{
    us_shell_out("%s%s:\n", indent, info->kind == US_SERVICE ? "ServiceInfo" : "ActivityInfo");
    us_shell_out("%s  name=%s\n%s  packageName=%s\n", indent, info->name, indent, info->package->name);
    if (!us_streq(info->process, info->package->name))
        us_shell_out("%s  processName=%s\n", indent, info->process);
    us_shell_out("%s  enabled=%s exported=%s directBootAware=%s\n", indent, info->enabled ? "true" : "false",
                 info->exported ? "true" : "false", info->direct_boot_aware ? "true" : "false");
    if (info->permission)
        us_shell_out("%s  permission=%s\n", indent, info->permission);
    if (info->kind == US_ACTIVITY)
        us_shell_out("%s  taskAffinity=%s targetActivity=%s\n%s  launchMode=%d\n", indent,
                     us_or_null(info->task_affinity), us_or_null(info->target_activity), indent,
                     (int)info->launch_mode);
}

static void print_match(const query_command *command, const char *indent, const us_match *match)
{
    if (!command->components)
        us_shell_out("%spriority=%d preferredOrder=%d match=0x%x specificIndex=-1 isDefault=%s\n", indent,
                     match->priority, match->preferred_order, (unsigned)match->code,
                     match->is_default ? "true" : "false");
    if (!command->brief && !command->components) {
        print_info(indent, match->component);
        return;
    }
    char *name = us_short_name(match->component);
    us_shell_out("%s%s\n", indent, name);
    us_free(name);
}

void us_shell_pm_resolve_activity(us_shell_call *call)
{
    query_command command = {0};
    if (parse(call, US_ACTIVITY, &command)) {
        us_resolution resolution = {0};
        us_world_choose(&command.query, &resolution);
        us_match chosen = {.component = us_activity_chosen(&resolution, command.intent)};
        US_EACH(match, resolution.candidates) {
            if (match->component == chosen.component)
                chosen = *match;
        }
        if (chosen.component)
            print_match(&command, "", &chosen);
        else
            us_shell_out("No activity found\n");
        us_resolution_release(&resolution);
    }
    us_intent_free(command.intent);
}

static void query(us_shell_call *call, us_component_kind kind, const char *plural, const char *heading)
{
    query_command command = {0};
    if (parse(call, kind, &command)) {
        us_matches matches = {0};
        us_world_query(&command.query, &matches);
        if (!matches.count)
            us_shell_out("No %s found\n", plural);
        else if (!command.components)
            us_shell_out("%zu %s found:\n", matches.count, plural);
        for (size_t i = 0; i < matches.count; i++) {
            if (!command.components)
                us_shell_out("  %s #%zu:\n", heading, i);
            print_match(&command, command.components ? "" : "    ", &matches.items[i]);
        }
        US_VECTOR_FREE(matches);
    }
    us_intent_free(command.intent);
}

void us_shell_pm_query_activities(us_shell_call *call)
{
    query(call, US_ACTIVITY, "activities", "Activity");
}

void us_shell_pm_query_services(us_shell_call *call)
{
    query(call, US_SERVICE, "services", "Service");
}

void us_shell_pm_query_receivers(us_shell_call *call)
{
    query(call, US_RECEIVER, "receivers", "Receiver");
}
