/* The components' sections of `dumpsys activity`. */
#include "server/commands/commands.h"

#include "content/intent.h"
#include "server/broadcasts/broadcasts.h"
#include "server/providers/providers.h"
#include "server/providers/uri_grants.h"
#include "server/services/services.h"

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static char *fields_of(const us_intent *intent)
{
    return intent ? us_intent_to_short_string(intent, true) : NULL;
}

static bool begin_section(us_shell_call *call, const char *title, const char **filter)
{
    *filter = *call->arguments ? *call->arguments++ : NULL;
    if (!us_shell_take_end(call))
        return false;
    us_shell_out("ACTIVITY MANAGER %s\n", title);
    return true;
}

static void end_section(size_t printed)
{
    if (!printed)
        us_shell_out("  (nothing)\n");
}

/* As on a device, a filter is one component's whole name, or else any part of a name. */
static bool is_named(const us_component *info, const char *filter)
{
    US_HELD_STRINGS(held);
    if (!filter || us_streq(filter, "all"))
        return true;
    if (strchr(filter, '/'))
        return us_streq(info->flat_name, filter) || us_streq(us_hold(&held, us_short_name(info)), filter);
    return strstr(info->flat_name, filter);
}

/* Services */

static void print_starts(const char *title, const us_service_starts *starts)
{
    US_HELD_STRINGS(held);
    if (starts->count)
        us_shell_out("    %s Starts:\n", title);
    US_EACH(start, *starts)
        us_shell_out("    #%td id=%d dc=%d dxc=%d intent={%s}\n", start - starts->items, start->id,
                     start->deliveries, start->completions, us_hold(&held, fields_of(start->intent)));
}

static void print_binding(const us_binding *binding)
{
    US_HELD_STRINGS(held);
    us_shell_out(
        "    * IntentBindRecord intent={%s}\n      requested=%s received=%s hasBound=%s doRebind=%s\n",
        us_hold(&held, fields_of(binding->intent)), truth(binding->requested), truth(binding->received),
        truth(binding->has_bound), truth(binding->do_rebind));
    US_EACH(connection, us_services.connections) {
        if ((*connection)->binding == binding)
            us_shell_out("      ConnectionRecord{u0%s %s}\n",
                         (*connection)->flags & US_BIND_AUTO_CREATE ? " CR" : "",
                         us_hold(&held, us_process_record_to_string((*connection)->client)));
    }
}

static void print_service(const us_service_record *service)
{
    US_HELD_STRINGS(held);
    const char *state = service->down         ? "Destroy "
                        : service->restarting ? "Restarting "
                        : service->awaited    ? "Pending "
                                              : "";
    us_shell_out("  * %s%s\n    intent={%s}\n    packageName=%s\n    processName=%s\n    app=%s\n", state,
                 us_hold(&held, us_service_record_to_string(service)),
                 us_hold(&held, fields_of(service->intent)), service->info->package->name,
                 service->info->process, us_hold(&held, us_process_record_to_string(service->process)));
    if (service->notification)
        us_shell_out("    isForeground=%s foregroundId=%d types=%08X foregroundNoti=Notification(%s)\n",
                     truth(service->foreground), service->notification_id, (uint32_t)service->foreground_type,
                     service->notification);
    us_shell_out("    startRequested=%s stopIfKilled=%s callStart=%s lastStartId=%d\n",
                 truth(service->started), truth(service->stop_if_killed), truth(service->call_start),
                 service->last_start_id);
    if (service->executing)
        us_shell_out("    executeNesting=%d executeFg=%s\n", service->executing,
                     truth(service->executes_in_foreground));
    if (service->crashes || service->restart_delay_ms)
        us_shell_out("    restartDelay=%lldms crashCount=%d\n", (long long)service->restart_delay_ms,
                     service->crashes);
    print_starts("Delivered", &service->delivered);
    print_starts("Pending", &service->pending);
    US_EACH(binding, service->bindings)
        print_binding(*binding);
}

void us_shell_dump_services(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    const char *filter;
    if (!begin_section(call, "SERVICES (dumpsys activity services)", &filter))
        return;
    size_t printed = 0;
    US_EACH(service, us_services.records) {
        if (is_named((*service)->info, filter)) {
            print_service(*service);
            printed++;
        }
    }
    US_EACH(connection, us_services.connections) {
        if (!(*connection)->service && !filter) {
            us_shell_out("  * ConnectionRecord{u0 DEAD %s}\n",
                         us_hold(&held, us_process_record_to_string((*connection)->client)));
            printed++;
        }
    }
    end_section(printed);
}

/* An app prints its dump in its own turn, which must come before the next heading. Records may go meanwhile.
 */
static void let_app_print(void)
{
    us_sleep(1);
}

static const us_service_record *running_service_after(uint32_t id, const char *filter)
{
    US_EACH(each, us_services.records) {
        const us_service_record *service = *each;
        if (service->id > id && !service->down && service->process && is_named(service->info, filter))
            return service;
    }
    return NULL;
}

void us_shell_dump_one_service(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    const char *filter = us_shell_take(call, "COMPONENT");
    if (!filter)
        return;
    uint32_t last = 0;
    for (const us_service_record *service; (service = running_service_after(last, filter));) {
        last = service->id;
        us_shell_out("SERVICE %s %x pid=%d\n  Client:\n", us_hold(&held, us_short_name(service->info)),
                     us_printed_id(service->id << 8), service->process->pid);
        US_TELL_APP(service->process, dumpService, service->token, call->arguments);
        if (running_service_after(last, filter))
            let_app_print();
    }
    if (!last)
        us_shell_error("No services match: %s", filter);
}

/* Broadcasts */

static void print_broadcast(const us_broadcast_record *broadcast)
{
    US_HELD_STRINGS(held);
    static const char *const states[] = {"Pending", "AwaitsProcess", "Running", "Done"};
    us_shell_out("  * Active %s\n    %s\n    caller=%s uid=%d ordered=%s\n",
                 us_hold(&held, us_broadcast_record_to_string(broadcast)),
                 us_hold(&held, us_intent_to_string(broadcast->intent)),
                 us_or_null(broadcast->caller.package), broadcast->caller.uid, truth(broadcast->ordered));
    US_EACH(target, broadcast->targets)
        us_shell_out("    %s #%td: %s\n", states[target->state], target - broadcast->targets.items,
                     us_hold(&held, us_broadcast_target_to_string(target)));
}

void us_shell_dump_broadcasts(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    const char *package;
    if (!begin_section(call, "BROADCAST STATE (dumpsys activity broadcasts)", &package))
        return;
    size_t printed = 0;
    US_EACH(each, us_broadcasts.registrations) {
        const us_registration *registration = *each;
        if (package && !us_streq(package, registration->package))
            continue;
        us_shell_out("  * %s\n    %s\n    exported=%s requiredPermission=%s\n",
                     us_hold(&held, us_registration_to_string(registration)),
                     us_hold(&held, us_filter_to_string(registration->filter)), truth(registration->exported),
                     us_or_null(registration->permission));
        printed++;
    }
    US_EACH(broadcast, us_broadcasts.queue) {
        if (!package || us_streq(package, (*broadcast)->caller.package)) {
            print_broadcast(*broadcast);
            printed++;
        }
    }
    for (size_t i = 0; !package && i < us_broadcasts.stickies.count; i++, printed++) {
        const us_intent *sticky = us_broadcasts.stickies.items[i];
        us_shell_out("  * Sticky action %s:\n    Intent: %s\n", us_or_null(us_intent_action(sticky)),
                     us_hold(&held, fields_of(sticky)));
    }
    end_section(printed);
}

/* Providers */

static char *provider_to_string(const us_provider_record *provider)
{
    US_HELD_STRINGS(held);
    return us_format("ContentProviderRecord{%x u0 %s}", us_printed_id(provider->id << 20),
                     us_hold(&held, us_short_name(provider->info)));
}

void us_shell_dump_providers(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    const char *filter;
    if (!begin_section(call, "CONTENT PROVIDERS (dumpsys activity providers)", &filter))
        return;
    size_t printed = 0;
    US_EACH(each, us_providers.records) {
        const us_provider_record *provider = *each;
        if (!is_named(provider->info, filter))
            continue;
        us_shell_out("  * %s%s\n    package=%s process=%s\n    proc=%s\n    authority=%s\n",
                     provider->binder ? "" : "Launching ", us_hold(&held, provider_to_string(provider)),
                     provider->info->package->name, provider->info->process,
                     us_hold(&held, us_process_record_to_string(provider->process)),
                     provider->info->authority);
        US_EACH(connection, us_providers.connections) {
            const us_process_record *client = (*connection)->client;
            if ((*connection)->provider == provider)
                us_shell_out("      -> %s s%d u%d\n",
                             client ? us_hold(&held, us_process_short_string(client)) : "external",
                             (*connection)->stable, (*connection)->unstable);
        }
        printed++;
    }
    end_section(printed);
}

static const us_provider_record *published_provider_after(uint32_t id, const char *filter)
{
    US_EACH(each, us_providers.records) {
        if ((*each)->id > id && (*each)->binder && is_named((*each)->info, filter))
            return *each;
    }
    return NULL;
}

void us_shell_dump_one_provider(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    const char *filter = us_shell_take(call, "COMPONENT");
    if (!filter)
        return;
    uint32_t last = 0;
    for (const us_provider_record *provider; (provider = published_provider_after(last, filter));) {
        last = provider->id;
        us_shell_out("PROVIDER %s pid=%d\n  Client:\n", us_hold(&held, provider_to_string(provider)),
                     provider->process->pid);
        US_TELL_APP(provider->process, dumpProvider, provider->binder, call->arguments);
        if (published_provider_after(last, filter))
            let_app_print();
    }
    if (!last)
        us_shell_error("No providers match: %s", filter);
}

void us_shell_dump_permissions(us_shell_call *call)
{
    const char *package;
    if (begin_section(call, "URI PERMISSIONS (dumpsys activity permissions)", &package))
        end_section(us_grants_dump(package));
}
