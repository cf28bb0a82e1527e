/* The commands that end processes and tasks. */
#include "server/commands/commands.h"

/* On a device neither command fails for a package that it does not have, and scripts rely on that. */
static const char *take_package(us_shell_call *call)
{
    return us_shell_take_options(call, NULL) ? us_shell_take_last(call, "PACKAGE") : NULL;
}

void us_shell_am_force_stop(us_shell_call *call)
{
    const char *name = take_package(call);
    if (name)
        us_activity_manager_steps_table.forceStopPackageLocked(name, "from the shell");
}

static bool is_home_process(const us_process_record *process)
{
    US_EACH_RECORD(record, &us_system.stack)
    {
        if (record->home && record->process == process)
            return true;
    }
    return false;
}

static void kill_background(const us_package *package, const char *reason)
{
    for (size_t i = us_system.processes.count; i-- > 0;) {
        if (i >= us_system.processes.count) /* a death can take others with it */
            continue;
        us_process_record *process = us_system.processes.items[i];
        if ((package ? process->package == package : !is_home_process(process)) &&
            !us_process_is_in_use(process))
            us_process_remove(process, US_KILL_EXIT, reason);
    }
}

void us_shell_am_kill(us_shell_call *call)
{
    const char *name = take_package(call);
    const us_installed *installed = name ? us_world_find(us_system.world, name) : NULL;
    if (installed)
        kill_background(installed->package, "kill background");
    else if (name)
        us_log_at('W', US_AM_TAG, "Invalid packageName: %s", name);
}

void us_shell_am_kill_all(us_shell_call *call)
{
    if (us_shell_take_end(call))
        kill_background(NULL, "kill all background");
}

static us_process_record *process_of_package(const char *name)
{
    us_process_record *found = NULL;
    US_EACH(process, us_system.processes) {
        if ((*process)->thread && us_streq((*process)->package->name, name) &&
            (!found || us_streq((*process)->name, name)))
            found = *process;
    }
    return found ? found : us_shell_find_process(name);
}

void us_shell_am_crash(us_shell_call *call)
{
    const char *name = us_shell_take_options(call, NULL) ? us_shell_take_last(call, "PACKAGE") : NULL;
    const us_process_record *process = name ? process_of_package(name) : NULL;
    if (process)
        US_TELL_APP(process, scheduleCrash, "shell-induced crash", us_system.profile->shell_crash_class);
}

static us_task *take_task(us_shell_call *call)
{
    const char *text = us_shell_take_last(call, "TASK_ID");
    int32_t id;
    if (!text || !us_shell_parse_int(text, &id))
        return NULL;
    US_EACH(task, us_system.stack.tasks) {
        if ((*task)->id == id && us_task_top(*task))
            return *task;
    }
    us_shell_error("there is no task %d; `tasks` lists them", id);
    return NULL;
}

void us_shell_am_task_lock(us_shell_call *call)
{
    us_task_stack *stack = &us_system.stack;
    us_task *task = NULL;
    if (!us_streq(*call->arguments, "stop")) {
        task = take_task(call);
        if (!task)
            return;
        us_stack_move_to_front(stack, task, false);
    }
    stack->locked_task = task;
    us_shell_out("Activity manager is %sin lockTaskMode\n", task ? "" : "not ");
}

void us_shell_am_remove_task(us_shell_call *call)
{
    us_task *task = take_task(call);
    if (!task)
        return;
    us_task_finish_all(task, "remove-task");
    US_TELL_SUBSYSTEMS(task_removed, task);
}

void us_shell_kill(us_shell_call *call)
{
    bool named = false;
    const us_intent_option signals[] = {
        {"-9", &named, NULL}, {"-KILL", &named, NULL}, {"-SIGKILL", &named, NULL}, {0}};
    const char *name = us_shell_take_options(call, signals) ? us_shell_take(call, "the process") : NULL;
    for (; name; name = *call->arguments ? *call->arguments++ : NULL) {
        const us_process_record *process = us_shell_find_process(name);
        if (process)
            us_process_kill(process->pid, US_KILL_EXIT, "killed from the shell");
    }
}

void us_shell_pidof(us_shell_call *call)
{
    const char *name = us_shell_take_last(call, "PROCESS");
    const us_process_record *process = name ? us_shell_find_process(name) : NULL;
    if (process)
        us_shell_out("%d\n", process->pid);
}
