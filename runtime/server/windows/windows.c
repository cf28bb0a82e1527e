#include "server/windows/windows.h"

#include "os/binder/marshal.h"
#include "server/activities/activities.h"

#define TAG "WindowManager"

enum { ADD_DUPLICATE_ADD = -5 };

static US_VECTOR(us_window_state *) windows;
static us_window_state *focused;
static const us_activity_record *last_entered;
static us_binder *session;

const us_window_state *us_window_at(size_t index)
{
    return index < windows.count ? windows.items[index] : NULL;
}

const us_window_state *us_focused_window(void)
{
    return focused;
}

char *us_window_to_string(const us_window_state *window)
{
    if (!window)
        return us_strdup("null");
    const uint32_t hash = us_printed_id(window->id ^ 0x55555555U);
    if (window->kind == US_WINDOW_SNAPSHOT)
        return us_format("Window{%x u0 SnapshotStartingWindow for taskId=%d}", hash,
                         window->record->task->id);
    if (window->kind == US_WINDOW_SPLASH)
        return us_format("Window{%x u0 %s %s}", hash, us_system.profile->splash_window_title,
                         window->record->real.package);
    return us_format("Window{%x u0 %s}", hash, window->record->info->flat_name);
}

static us_window_state *add(us_window_kind kind, us_activity_record *record)
{
    static uint32_t last_id;
    us_window_state *window = US_NEW(us_window_state);
    *window = (us_window_state){.id = ++last_id, .kind = kind, .record = record};
    US_PUSH(windows, window);
    return window;
}

static void log_starting_window(const char *verb, const us_window_state *window)
{
    char *text = us_window_to_string(window);
    us_log_at('V', TAG, "%s starting window %s", verb, text);
    us_free(text);
}

static void remove_where(bool (*doomed)(const us_window_state *window, const void *subject),
                         const void *subject)
{
    for (size_t i = windows.count; i-- > 0;) {
        us_window_state *window = windows.items[i];
        if (!doomed(window, subject))
            continue;
        if (!window->client)
            log_starting_window("Removing", window);
        if (window == focused)
            focused = NULL;
        US_REMOVE_AT(windows, i);
        us_binder_unref(window->client);
        us_free(window);
    }
}

static bool is_of_record(const us_window_state *window, const void *record)
{
    return window->record == record;
}

static bool is_starting_of(const us_window_state *window, const void *record)
{
    return !window->client && window->record == record;
}

static bool is_starting_but_not_of(const us_window_state *window, const void *record)
{
    return !window->client && window->record != record;
}

static bool is_of_process(const us_window_state *window, const void *process)
{
    return window->pid && window->pid == ((const us_process_record *)process)->pid;
}

static bool is_of_client(const us_window_state *window, const void *client)
{
    return window->client == client;
}

static us_window_state *find(bool (*wanted)(const us_window_state *window, const void *subject),
                             const void *subject)
{
    for (size_t i = windows.count; i-- > 0;) {
        if (wanted(windows.items[i], subject))
            return windows.items[i];
    }
    return NULL;
}

void us_windows_forget(const us_activity_record *record)
{
    if (last_entered == record)
        last_entered = NULL;
    remove_where(is_of_record, record);
}

void us_windows_process_died(const us_process_record *process)
{
    remove_where(is_of_process, process);
}

/* Starting windows */

static bool theme_allows_splash(const us_activity_record *record)
{
    const us_theme *theme = &record->info->theme;
    if (theme->translucent || theme->floating || theme->no_display)
        return false;
    if (!us_system.profile->system_draws_splash_screens)
        return !theme->disable_preview;
    return !record->home && (!theme->disable_preview || record->launched_from_home ||
                             record->launched_from_uid == US_UID_SYSTEM);
}

void us_activity_record_showStartingWindow(us_activity_record *record, bool new_task, bool task_switch)
{
    if (us_system.stack.sleeping || find(is_starting_of, record))
        return;
    if (new_task || !us_process_hosting(record->info) || (task_switch && !record->process)) {
        if (theme_allows_splash(record))
            log_starting_window("Adding", add(US_WINDOW_SPLASH, record));
    } else if (task_switch && us_system.profile->has_task_snapshots && !record->home) {
        log_starting_window("Adding", add(US_WINDOW_SNAPSHOT, record));
    }
}

void us_windows_end_transition(us_activity_record *record)
{
    remove_where(is_starting_of, record);
    if (last_entered != record)
        US_TELL_APP(record->process, scheduleEnterAnimationComplete, record->token);
    last_entered = record;
}

/* Focus */

static bool takes_focus_for(const us_window_state *window, const void *record)
{
    return window->record == record && window->drawn;
}

static void tell_focus(bool has_focus)
{
    if (!focused)
        return;
    US_CALL(window_client, windowFocusChanged, focused->client, has_focus);
    us_exception_free(us_catch());
}

static void window_manager_service_updateFocusedWindowLocked(us_activity_record *record)
{
    tell_focus(false);
    focused = find(takes_focus_for, record);
    tell_focus(true);
}

void us_windows_update(void)
{
    us_activity_record *resumed = us_system.stack.resumed;
    remove_where(is_starting_but_not_of, us_stack_top(&us_system.stack));

    if (find(takes_focus_for, resumed) != focused)
        us_window_manager_steps_table.updateFocusedWindowLocked(resumed);
}

void us_windows_dispatch_key(int32_t key_code)
{
    if (!focused)
        return;
    US_CALL(window_client, dispatchKeyEvent, focused->client, key_code);
    us_exception_free(us_catch());
}

/* Sessions */

static int32_t window_manager_service_addWindow(us_binder *client, us_binder *token)
{
    us_activity_record *record = us_record_of_token(token);
    if (find(is_of_client, client))
        return ADD_DUPLICATE_ADD;
    if (!record) {
        us_log_at('W', TAG, "Attempted to add application window with unknown token.  Aborting.");
        return US_ADD_BAD_APP_TOKEN;
    }
    us_window_state *window = add(US_WINDOW_APPLICATION, record);
    window->client = us_binder_ref(client);
    window->pid = us_binder_calling_pid();
    return US_ADD_OKAY;
}

static void window_manager_service_removeWindow(us_binder *client)
{
    remove_where(is_of_client, client);
}

/* Also addToDisplay up to 29. */
static int32_t session_addToDisplayAsUser(us_binder *self, us_binder *client, us_binder *token)
{
    (void)self;
    return us_window_manager_steps_table.addWindow(client, token);
}

static void session_finishDrawing(us_binder *self, us_binder *client)
{
    (void)self;
    us_window_state *window = find(is_of_client, client);
    if (!window)
        return;
    window->drawn = true;
    remove_where(is_starting_of, window->record);
    us_launch_drawn(window->record);
    us_windows_update();
}

static void session_remove(us_binder *self, us_binder *client)
{
    (void)self;
    us_window_manager_steps_table.removeWindow(client);
    us_windows_update();
}

static us_binder *window_manager_service_openSession(us_binder *self)
{
    (void)self;
    return us_binder_ref(session);
}

void us_windows_start(void)
{
    session = us_binder_new("android.view.IWindowSession", NULL, NULL);
    US_IMPLEMENT(session, window_session, &us_session_table);
}

us_window_manager_methods us_window_manager_service_table = {.openSession =
                                                                 window_manager_service_openSession};
US_REGISTER_TABLE(window_manager_service, US_WINDOW_MANAGER_METHODS, "WindowManagerService");

us_window_manager_steps_methods us_window_manager_steps_table = {
    .addWindow = window_manager_service_addWindow,
    .removeWindow = window_manager_service_removeWindow,
    .updateFocusedWindowLocked = window_manager_service_updateFocusedWindowLocked,
};
US_REGISTER_TABLE(window_manager_steps, US_WINDOW_MANAGER_STEP_METHODS, "WindowManagerService");

us_window_session_methods us_session_table = {
    .addToDisplay = session_addToDisplayAsUser,
    .addToDisplayAsUser = session_addToDisplayAsUser,
    .finishDrawing = session_finishDrawing,
    .remove = session_remove,
};
US_REGISTER_TABLE(session, US_WINDOW_SESSION_METHODS, "Session");
