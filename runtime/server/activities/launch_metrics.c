#include "server/activities/activities.h"

static us_launch launch;

const us_launch *us_last_launch(void)
{
    return &launch;
}

void us_launch_begin(us_activity_record *record)
{
    us_launch_state state = US_LAUNCH_HOT;
    if (!record->process)
        state = us_process_hosting(record->info) ? US_LAUNCH_WARM : US_LAUNCH_COLD;
    const bool passed_on =
        launch.record && launch.record->process && launch.record->uid == record->launched_from_uid;
    if (!passed_on)
        launch = (us_launch){
            .serial = launch.serial, .state = state, .began_ms = us_uptime(), .total_ms = -1, .this_ms = -1};
    launch.serial++;
    launch.record = record;
    launch.last_began_ms = us_uptime();
}

void us_launch_relaunching(const us_activity_record *record)
{
    if (launch.record == record && launch.state == US_LAUNCH_HOT)
        launch.state = US_LAUNCH_RELAUNCH;
}

static void log_displayed(const us_activity_record *record)
{
    const int32_t seconds = (int32_t)(launch.total_ms / 1000),
                  milliseconds = (int32_t)(launch.total_ms % 1000);
    char *name = us_short_name(record->info);
    char *time = seconds ? us_format("%ds%dms", seconds, milliseconds) : us_format("%dms", milliseconds);
    us_log(us_system.profile->activity_log_tag, "Displayed %s%s: +%s", name,
           us_system.profile->displayed_log_user, time);
    us_free(time);
    us_free(name);
}

void us_launch_drawn(const us_activity_record *record)
{
    if (launch.record != record)
        return;
    launch.record = NULL;
    launch.total_ms = us_uptime() - launch.began_ms;
    launch.this_ms = us_uptime() - launch.last_began_ms;
    if (launch.state != US_LAUNCH_HOT)
        log_displayed(record);
}

void us_launch_forget(const us_activity_record *record)
{
    if (launch.record == record)
        launch.record = NULL;
}
