#include "content/am_options.h"

#include <understudy/intent.h>

const us_am_option us_am_options[] = {
    {"-a", US_AM_ACTION, 0, true, US_ALL},
    {"-d", US_AM_DATA, 0, true, US_ALL},
    {"-t", US_AM_TYPE, 0, true, US_ALL},
    {"-i", US_AM_IDENTIFIER, 0, true, US_SINCE(29)},
    {"-c", US_AM_CATEGORY, 0, true, US_ALL},
    {"-n", US_AM_COMPONENT, 0, true, US_ALL},
    {"-p", US_AM_PACKAGE, 0, true, US_ALL},
    {"-f", US_AM_FLAGS, 0, false, US_ALL},
    {"--selector", US_AM_SELECTOR, 0, false, US_ALL},
    {"--es", US_AM_EXTRA, US_VALUE_STRING, false, US_ALL},
    {"-e", US_AM_EXTRA, US_VALUE_STRING, false, US_ALL},
    {"--esn", US_AM_EXTRA, US_VALUE_NULL, false, US_ALL},
    {"--ez", US_AM_EXTRA, US_VALUE_BOOLEAN, false, US_ALL},
    {"--eu", US_AM_EXTRA, US_VALUE_URI, false, US_ALL},
    {"--ecn", US_AM_EXTRA, US_VALUE_COMPONENT, false, US_ALL},
    {"--ei", US_AM_EXTRA, US_VALUE_INT, false, US_ALL},
    {"--eia", US_AM_EXTRA, US_VALUE_ARRAY + US_VALUE_INT, false, US_ALL},
    {"--eial", US_AM_EXTRA, US_VALUE_LIST + US_VALUE_INT, false, US_ALL},
    {"--el", US_AM_EXTRA, US_VALUE_LONG, false, US_ALL},
    {"--ela", US_AM_EXTRA, US_VALUE_ARRAY + US_VALUE_LONG, true, US_ALL},
    {"--elal", US_AM_EXTRA, US_VALUE_LIST + US_VALUE_LONG, true, US_ALL},
    {"--ef", US_AM_EXTRA, US_VALUE_FLOAT, true, US_ALL},
    {"--efa", US_AM_EXTRA, US_VALUE_ARRAY + US_VALUE_FLOAT, true, US_ALL},
    {"--efal", US_AM_EXTRA, US_VALUE_LIST + US_VALUE_FLOAT, true, US_ALL},
    {"--ed", US_AM_EXTRA, US_VALUE_DOUBLE, true, US_SINCE(33)},
    {"--eda", US_AM_EXTRA, US_VALUE_ARRAY + US_VALUE_DOUBLE, true, US_SINCE(33)},
    {"--edal", US_AM_EXTRA, US_VALUE_LIST + US_VALUE_DOUBLE, true, US_SINCE(33)},
    {"--esa", US_AM_EXTRA, US_VALUE_ARRAY + US_VALUE_STRING, true, US_ALL},
    {"--esal", US_AM_EXTRA, US_VALUE_LIST + US_VALUE_STRING, true, US_ALL},
    {"--grant-read-uri-permission", US_AM_FLAG, US_FLAG_GRANT_READ_URI_PERMISSION, false, US_ALL},
    {"--grant-write-uri-permission", US_AM_FLAG, US_FLAG_GRANT_WRITE_URI_PERMISSION, false, US_ALL},
    {"--grant-persistable-uri-permission", US_AM_FLAG, US_FLAG_GRANT_PERSISTABLE_URI_PERMISSION, false,
     US_ALL},
    {"--grant-prefix-uri-permission", US_AM_FLAG, US_FLAG_GRANT_PREFIX_URI_PERMISSION, false, US_ALL},
    {"--exclude-stopped-packages", US_AM_FLAG, US_FLAG_EXCLUDE_STOPPED_PACKAGES, false, US_ALL},
    {"--include-stopped-packages", US_AM_FLAG, US_FLAG_INCLUDE_STOPPED_PACKAGES, false, US_ALL},
    {"--debug-log-resolution", US_AM_FLAG, US_FLAG_DEBUG_LOG_RESOLUTION, false, US_ALL},
    {"--activity-brought-to-front", US_AM_FLAG, US_FLAG_ACTIVITY_BROUGHT_TO_FRONT, false, US_ALL},
    {"--activity-clear-top", US_AM_FLAG, US_FLAG_ACTIVITY_CLEAR_TOP, false, US_ALL},
    {"--activity-clear-when-task-reset", US_AM_FLAG, US_FLAG_ACTIVITY_CLEAR_WHEN_TASK_RESET, false, US_ALL},
    {"--activity-exclude-from-recents", US_AM_FLAG, US_FLAG_ACTIVITY_EXCLUDE_FROM_RECENTS, false, US_ALL},
    {"--activity-launched-from-history", US_AM_FLAG, US_FLAG_ACTIVITY_LAUNCHED_FROM_HISTORY, false, US_ALL},
    {"--activity-multiple-task", US_AM_FLAG, US_FLAG_ACTIVITY_MULTIPLE_TASK, false, US_ALL},
    {"--activity-no-animation", US_AM_FLAG, US_FLAG_ACTIVITY_NO_ANIMATION, false, US_ALL},
    {"--activity-no-history", US_AM_FLAG, US_FLAG_ACTIVITY_NO_HISTORY, false, US_ALL},
    {"--activity-no-user-action", US_AM_FLAG, US_FLAG_ACTIVITY_NO_USER_ACTION, false, US_ALL},
    {"--activity-previous-is-top", US_AM_FLAG, US_FLAG_ACTIVITY_PREVIOUS_IS_TOP, false, US_ALL},
    {"--activity-reorder-to-front", US_AM_FLAG, US_FLAG_ACTIVITY_REORDER_TO_FRONT, false, US_ALL},
    {"--activity-reset-task-if-needed", US_AM_FLAG, US_FLAG_ACTIVITY_RESET_TASK_IF_NEEDED, false, US_ALL},
    {"--activity-single-top", US_AM_FLAG, US_FLAG_ACTIVITY_SINGLE_TOP, false, US_ALL},
    {"--activity-clear-task", US_AM_FLAG, US_FLAG_ACTIVITY_CLEAR_TASK, false, US_ALL},
    {"--activity-task-on-home", US_AM_FLAG, US_FLAG_ACTIVITY_TASK_ON_HOME, false, US_ALL},
    {"--activity-match-external", US_AM_FLAG, US_FLAG_ACTIVITY_MATCH_EXTERNAL, false, US_SINCE(28)},
    {"--receiver-registered-only", US_AM_FLAG, US_FLAG_RECEIVER_REGISTERED_ONLY, false, US_ALL},
    {"--receiver-replace-pending", US_AM_FLAG, US_FLAG_RECEIVER_REPLACE_PENDING, false, US_ALL},
    {"--receiver-foreground", US_AM_FLAG, US_FLAG_RECEIVER_FOREGROUND, false, US_ALL},
    {"--receiver-no-abort", US_AM_FLAG, US_FLAG_RECEIVER_NO_ABORT, false, US_SINCE(26)},
    {"--receiver-include-background", US_AM_FLAG, US_FLAG_RECEIVER_INCLUDE_BACKGROUND, false, US_SINCE(26)},
    {0},
};

const us_am_option *us_am_option_named(const char *name)
{
    for (const us_am_option *option = us_am_options; option->name; option++) {
        if (us_streq(option->name, name))
            return option;
    }
    return NULL;
}

size_t us_am_value_count(const char *word)
{
    const bool attached = word[0] == '-' && word[1] && word[1] != '-' && word[2];
    const us_am_option *option = us_am_option_named(attached ? (char[]){'-', word[1], '\0'} : word);
    if (!option || option->role == US_AM_FLAG || option->role == US_AM_SELECTOR)
        return 0;
    return (option->role == US_AM_EXTRA && option->detail != US_VALUE_NULL ? 2 : 1) - attached;
}
