#include "fake_apps.h"

#include "base/text.h"
#include "package/load.h"
#include "unit.h"

typedef enum instance_state { ABSENT, RESUMED, PAUSED, STARTED, STOPPED } instance_state;

typedef struct instance {
    uint32_t id;
    instance_state state;
    bool on_top, landscape;
} instance;

/* What a transaction comes to. */
typedef enum duty {
    DO_LAUNCH,
    DO_RELAUNCH,
    DO_RESUME,
    DO_PAUSE,
    DO_STOP,
    DO_DESTROY,
    DO_SHOW,
    DO_HIDE,
    DO_RESULTS,
    DO_NEW_INTENTS,
    DO_CONFIGURATION,
    DO_GAIN_TOP,
    DO_LOSE_TOP,
    DO_SLEEP
} duty;

typedef struct owed {
    uint32_t id;
    duty kind;
    bool resume, dont_report, landscape;
    bool idle; /* no duty: the queue has run empty after a resume */
} owed;

struct us_process_record {
    const char *name;
    us_package *package;
    bool starting, attached, hung;
    US_VECTOR(owed) queue;
    US_VECTOR(instance) instances;
};

enum { HOME, APP, OTHER, PROCESS_COUNT, FIRST_UID = 10000 };

us_task_stack fake_stack;
static us_process_record processes[PROCESS_COUNT];
static int64_t now;
static us_text duties, warnings, answer;

static us_process_record *process_named(const char *name)
{
    size_t index = 0;
    while (!us_streq(processes[index].name, name))
        assert_true(++index < PROCESS_COUNT);
    return &processes[index];
}

static void add_name(us_text *text, const us_activity_record *record)
{
    us_text_printf(text, "%s%s", us_streq(record->real.package, "t.other") ? "other/" : "",
                   strrchr(record->info->name, '.') + 1);
}

static int64_t now_ms(void)
{
    return now;
}

static void warn(const char *message)
{
    us_text_printf(&warnings, "%s\n", message);
}

static duty duty_of(const us_transaction_item *item)
{
    static const duty by_item[US_ITEM_KIND_COUNT] = {
        [US_ITEM_LAUNCH] = DO_LAUNCH,
        [US_ITEM_RELAUNCH] = DO_RELAUNCH,
        [US_ITEM_RESULT] = DO_RESULTS,
        [US_ITEM_NEW_INTENT] = DO_NEW_INTENTS,
        [US_ITEM_ACTIVITY_CONFIGURATION] = DO_CONFIGURATION,
        [US_ITEM_START] = DO_SHOW,
        [US_ITEM_RESUME] = DO_RESUME,
        [US_ITEM_PAUSE] = DO_PAUSE,
        [US_ITEM_STOP] = DO_STOP,
        [US_ITEM_DESTROY] = DO_DESTROY,
    };
    if (item->kind == US_ITEM_WINDOW_VISIBILITY)
        return item->show_window ? DO_SHOW : DO_HIDE;
    if (item->kind == US_ITEM_TOP_RESUMED)
        return item->on_top ? DO_GAIN_TOP : DO_LOSE_TOP;
    return by_item[item->kind];
}

static void owe(us_activity_record *record, duty kind, bool resume, bool dont_report)
{
    static const char *const names[] = {"launch",    "relaunch", "resume", "pause",   "stop",
                                        "destroy",   "show",     "hide",   "deliver", "deliver",
                                        "configure", NULL,       NULL,     "sleep"};
    assert_true(record->process && record->process->attached);
    US_PUSH(record->process->queue,
            (owed){record->id, kind, resume, dont_report, fake_stack.landscape, false});
    if (!names[kind])
        return;
    us_text_add(&duties, duties.length ? " " : "");
    add_name(&duties, record);
    us_text_printf(&duties, ".%s", names[kind]);
}

static void send(us_activity_record *record, us_transaction *transaction)
{
    const us_transaction_item *first = us_transaction_item_at(transaction, 0),
                              *last = US_LAST(transaction->items);
    const bool is_new = first->kind == US_ITEM_LAUNCH || first->kind == US_ITEM_RELAUNCH;
    owe(record, duty_of(is_new ? first : last), last->kind == US_ITEM_RESUME, last->dont_report);
    us_text_printf(&duties, "%s%s", last->user_leaving ? "+leave" : "", first->state ? "+state" : "");
    US_EACH(item, transaction->items) {
        US_EACH(result, (*item)->deliveries.results)
            us_text_printf(&duties, "+result(%d,%d)", result->request_code, result->result_code);
        for (size_t i = 0; i < (*item)->deliveries.intents.count; i++)
            us_text_add(&duties, "+intent");
    }
    us_transaction_free(transaction);
}

static void send_sleep(us_activity_record *record)
{
    owe(record, DO_SLEEP, false, false);
}

static us_process_record *attached_process(const us_activity_record *record)
{
    us_process_record *process = &processes[record->uid - FIRST_UID];
    return process->attached ? process : NULL;
}

static void start_process(us_activity_record *record, bool during_pause)
{
    us_process_record *process = &processes[record->uid - FIRST_UID];
    if (!process->starting)
        us_text_printf(&duties, "%sfork%s", duties.length ? " " : "", during_pause ? "-early" : "");
    process->starting = true;
}

static us_activity_record *new_record(const char *name, uint32_t flags)
{
    const bool home = us_streq(name, "home"), other = us_starts_with(name, "other/");
    const us_process_record *process = &processes[home ? HOME : other ? OTHER : APP];
    char *class_name = us_format("%s.%s", process->package->name, other ? name + strlen("other/") : name);
    const us_component *info = us_package_find(process->package, US_ACTIVITY, class_name);
    assert_non_null(info);
    us_intent *intent = us_intent_new_explicit(process->package->name, class_name);
    us_intent_set_flags(intent, flags);
    us_activity_record *record =
        us_record_new(&fake_stack, info, FIRST_UID + (int32_t)(process - processes), intent);
    record->home = home;
    us_intent_free(intent);
    us_free(class_name);
    return record;
}

us_placement fake_start_from(us_activity_record *source, const char *name, uint32_t flags,
                             int32_t request_code)
{
    us_activity_record *record = new_record(name, flags);
    record->result_to = request_code >= 0 ? source : NULL;
    record->request_code = request_code;
    const us_placement placement = us_stack_place(record, source, 0);
    if (!record->task)
        us_record_free(record);
    us_stack_settle(&fake_stack);
    return placement;
}

us_placement fake_start(const char *name, uint32_t flags, bool from_shell, int32_t request_code)
{
    return from_shell ? fake_start_from(NULL, name, flags | US_FLAG_ACTIVITY_NEW_TASK, request_code)
                      : fake_start_from(fake_stack.resumed, name, flags, request_code);
}

static void start_home(void)
{
    fake_start("home", 0, true, -1);
}

static void ignore_forward(us_activity_record *record, bool new_task, bool task_switch)
{
    (void)record, (void)new_task, (void)task_switch;
}

static void ignore_record(us_activity_record *record)
{
    (void)record;
}

static void ignore(void)
{
}

static void check_one_resumed(void)
{
    US_EACH_RECORD(record, &fake_stack)
    {
        assert_int_equal(record->state == US_RECORD_RESUMED, record == fake_stack.resumed);
        assert_int_equal(record->state == US_RECORD_PAUSING, record == fake_stack.pausing);
    }
    assert_false(fake_stack.resumed && fake_stack.pausing);
}

static const us_stack_host host = {now_ms,           warn,       send,           send_sleep, attached_process,
                                   start_process,    start_home, ignore_forward, ignore,     ignore_record,
                                   check_one_resumed};

/* The apps */

static instance *instance_of(us_process_record *process, uint32_t id)
{
    US_EACH(each, process->instances) {
        if (each->id == id)
            return each;
    }
    US_PUSH(process->instances, (instance){.id = id});
    return &US_LAST(process->instances);
}

/* Takes a duty, which must be legal in the instance's state. */
static void obey(instance *self, const owed *due)
{
    enum {
        LIVE = 1 << RESUMED | 1 << PAUSED | 1 << STARTED | 1 << STOPPED,
        RESTING = LIVE & ~(1 << RESUMED),
        SAME = -1
    };
    static const struct {
        int32_t from, to;
    } moves[] = {
        [DO_LAUNCH] = {1 << ABSENT, PAUSED},
        [DO_RELAUNCH] = {LIVE, PAUSED},
        [DO_RESUME] = {RESTING, RESUMED},
        [DO_PAUSE] = {1 << RESUMED | 1 << STARTED, PAUSED},
        [DO_STOP] = {1 << PAUSED | 1 << STARTED, STOPPED},
        [DO_DESTROY] = {RESTING, ABSENT},
        [DO_SHOW] = {1 << STOPPED, STARTED},
        [DO_HIDE] = {1 << STARTED, STOPPED},
        [DO_RESULTS] = {1 << RESUMED, SAME},
        [DO_NEW_INTENTS] = {LIVE, SAME},
        [DO_CONFIGURATION] = {LIVE, SAME},
        [DO_GAIN_TOP] = {1 << RESUMED, SAME},
        [DO_LOSE_TOP] = {1 << RESUMED, SAME},
        [DO_SLEEP] = {1 << STOPPED, SAME},
    };
    if (!(moves[due->kind].from >> self->state & 1))
        fail_msg("duty %d in state %d, after %s", due->kind, self->state, us_text_string(&duties));
    if (moves[due->kind].to != SAME)
        self->state = due->resume ? RESUMED : (instance_state)moves[due->kind].to;
    if (due->kind == DO_GAIN_TOP || due->kind == DO_LOSE_TOP) {
        assert_int_equal(self->on_top, due->kind == DO_LOSE_TOP);
        self->on_top = !self->on_top;
    }
    if (due->kind == DO_LAUNCH || due->kind == DO_RELAUNCH || due->kind == DO_CONFIGURATION)
        self->landscape = due->landscape;
}

static void report(us_activity_record *record, const owed *due)
{
    if (due->idle) {
        us_record_idle(record, false);
    } else if (due->resume) {
        us_record_resumed(record);
    } else if (due->kind == DO_PAUSE && !due->dont_report) {
        us_record_paused(record);
    } else if (due->kind == DO_LOSE_TOP) {
        us_stack_top_state_lost(&fake_stack);
    } else if (due->kind == DO_DESTROY) {
        us_record_destroyed(record);
    } else if (due->kind == DO_STOP) {
        us_bundle *state = us_bundle_new();
        us_record_stopped(record, state);
        us_bundle_free(state);
    }
}

static void take_turn(us_process_record *process)
{
    if (process->starting) {
        process->starting = false;
        process->attached = true;
        us_stack_process_attached(&fake_stack, process);
        return;
    }
    const owed due = process->queue.items[0];
    US_REMOVE_AT(process->queue, 0);
    if (!due.idle) {
        instance *self = instance_of(process, due.id);
        obey(self, &due);
        if (self->state == ABSENT)
            US_REMOVE_AT(process->instances, (size_t)(self - process->instances.items));
    }
    if (due.resume)
        US_PUSH(process->queue, (owed){.id = due.id, .idle = true});
    US_EACH_RECORD(record, &fake_stack)
    {
        if (record->id == due.id)
            report(record, &due);
    }
}

bool fake_step(uint32_t choice)
{
    for (uint32_t i = 0; i < PROCESS_COUNT; i++) {
        us_process_record *process = &processes[(choice % PROCESS_COUNT + i) % PROCESS_COUNT];
        if (!process->hung && (process->starting || process->queue.count)) {
            take_turn(process);
            us_stack_settle(&fake_stack);
            return true;
        }
    }
    return false;
}

void fake_run(void)
{
    for (int32_t steps = 0; fake_step(0); steps++)
        assert_true(steps < 10000);
}

void fake_hang(const char *process, bool hung)
{
    process_named(process)->hung = hung;
}

void fake_kill(const char *name, bool crashed)
{
    us_process_record *process = process_named(name);
    if (process->attached && crashed)
        us_stack_process_crashed(&fake_stack, process, false);
    if (process->attached)
        us_stack_process_died(&fake_stack, process, process->package->name,
                              FIRST_UID + (int32_t)(process - processes));
    else if (process->starting)
        us_stack_process_failed(&fake_stack, process->package->name,
                                FIRST_UID + (int32_t)(process - processes));
    process->starting = process->attached = process->hung = false;
    process->queue.count = process->instances.count = 0;
    us_stack_settle(&fake_stack);
}

void fake_advance(int64_t milliseconds)
{
    const int64_t end = now + milliseconds;
    for (int64_t next; (next = us_stack_next_deadline(&fake_stack)) && next <= end;) {
        now = next;
        us_stack_expire(&fake_stack);
        us_stack_settle(&fake_stack);
    }
    now = end;
}

void fake_assert_agreement(void)
{
    static const us_record_state expected[] = {[RESUMED] = US_RECORD_RESUMED,
                                               [PAUSED] = US_RECORD_PAUSED,
                                               [STARTED] = US_RECORD_STARTED,
                                               [STOPPED] = US_RECORD_STOPPED};
    assert_ptr_equal(fake_stack.resumed, fake_stack.sleeping ? NULL : us_stack_top(&fake_stack));
    size_t instances = 0;
    US_EACH_RECORD(record, &fake_stack)
    {
        assert_false(record->finishing);
        assert_true(record->process || !record->visible);
        if (!record->process)
            continue;
        const instance *self = instance_of(record->process, record->id);
        assert_int_equal(record->state, expected[self->state]);
        assert_int_equal(record->visible, self->state != STOPPED);
        assert_int_equal(self->on_top, fake_stack.profile->has_top_resumed_state && self->state == RESUMED);
        assert_true(!record->visible || self->landscape == fake_stack.landscape);
        instances++;
    }
    assert_int_equal(instances, processes[HOME].instances.count + processes[APP].instances.count +
                                    processes[OTHER].instances.count);
    assert_int_equal(us_stack_next_deadline(&fake_stack), 0);
}

/* Driving it */

static void install(size_t index, const char *name, const char *activities)
{
    char *text =
        us_format("<manifest xmlns:android='http://schemas.android.com/apk/res/android' package='t.%s'>"
                  "<uses-sdk android:targetSdkVersion='25'/><application>%s</application></manifest>",
                  name, activities);
    processes[index] =
        (us_process_record){.name = name, .package = us_package_parse(text, name, fake_stack.profile, NULL)};
    assert_non_null(processes[index].package);
    us_free(text);
}

void fake_boot(int32_t api, const char *activities)
{
    fake_stack = (us_task_stack){.profile = us_profile_find(api), .host = &host};
    install(HOME, "home",
            "<activity android:name='.home' android:launchMode='singleTask' android:stateNotNeeded='true'/>");
    install(APP, "app", activities);
    install(OTHER, "other", activities);
    fake_home();
    fake_duties();
}

void fake_shut_down(void)
{
    us_stack_free(&fake_stack);
    for (size_t i = 0; i < PROCESS_COUNT; i++) {
        us_package_free(processes[i].package);
        US_VECTOR_FREE(processes[i].queue);
        US_VECTOR_FREE(processes[i].instances);
    }
    us_text_free(&duties);
    us_text_free(&warnings);
    us_text_free(&answer);
}

static us_placement and_run(us_placement placement)
{
    fake_run();
    return placement;
}

us_placement fake_launch(const char *name, uint32_t flags)
{
    return and_run(fake_start(name, flags, true, -1));
}

us_placement fake_open(const char *name, uint32_t flags)
{
    return and_run(fake_start(name, flags, false, -1));
}

us_placement fake_ask(const char *name, uint32_t flags)
{
    return and_run(fake_start(name, flags, false, 7));
}

void fake_home(void)
{
    fake_launch("home", 0);
}

void fake_back(void)
{
    us_record_cancel(fake_stack.resumed, "app-request");
    us_stack_settle(&fake_stack);
    fake_run();
}

us_activity_record *fake_record(const char *name)
{
    US_EACH_RECORD(record, &fake_stack)
    {
        us_text_clear(&answer);
        add_name(&answer, record);
        if (us_streq(us_text_string(&answer), name))
            return record;
    }
    return NULL;
}

const char *fake_tasks(void)
{
    us_text_clear(&answer);
    US_EACH(task, fake_stack.tasks) {
        us_text_add(&answer, answer.length ? " |" : "");
        US_EACH(record, (*task)->records) {
            us_text_add(&answer, answer.length ? " " : "");
            add_name(&answer, *record);
        }
    }
    return us_text_string(&answer);
}

static const char *take(us_text *text)
{
    us_text_clear(&answer);
    us_text_add(&answer, us_text_string(text));
    us_text_clear(text);
    return us_text_string(&answer);
}

const char *fake_duties(void)
{
    return take(&duties);
}

const char *fake_warnings(void)
{
    return take(&warnings);
}
