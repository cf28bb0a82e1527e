/* The permissions and protected broadcasts that the platform itself declares. */
#include "resolve/inside.h"

#define PLATFORM_PERMISSION "android.permission."

/* Each list is of words between spaces. */
static const char normal_permissions[] =
    " ACCESS_LOCATION_EXTRA_COMMANDS ACCESS_NETWORK_STATE ACCESS_NOTIFICATION_POLICY ACCESS_WIFI_STATE "
    "BLUETOOTH"
    " BLUETOOTH_ADMIN BROADCAST_STICKY CHANGE_NETWORK_STATE CHANGE_WIFI_MULTICAST_STATE CHANGE_WIFI_STATE"
    " DISABLE_KEYGUARD EXPAND_STATUS_BAR FLASHLIGHT FOREGROUND_SERVICE GET_PACKAGE_SIZE GET_TASKS"
    " HIGH_SAMPLING_RATE_SENSORS INTERNET KILL_BACKGROUND_PROCESSES MANAGE_OWN_CALLS MODIFY_AUDIO_SETTINGS "
    "NFC"
    " QUERY_ALL_PACKAGES READ_SYNC_SETTINGS READ_SYNC_STATS RECEIVE_BOOT_COMPLETED REORDER_TASKS"
    " REQUEST_DELETE_PACKAGES REQUEST_IGNORE_BATTERY_OPTIMIZATIONS SET_WALLPAPER SET_WALLPAPER_HINTS "
    "TRANSMIT_IR"
    " USE_BIOMETRIC USE_EXACT_ALARM USE_FINGERPRINT USE_FULL_SCREEN_INTENT VIBRATE WAKE_LOCK "
    "WRITE_SYNC_SETTINGS ";

static const char dangerous_permissions[] =
    " ACCEPT_HANDOVER ACCESS_BACKGROUND_LOCATION ACCESS_COARSE_LOCATION ACCESS_FINE_LOCATION "
    "ACCESS_MEDIA_LOCATION"
    " ACTIVITY_RECOGNITION ANSWER_PHONE_CALLS BLUETOOTH_ADVERTISE BLUETOOTH_CONNECT BLUETOOTH_SCAN "
    "BODY_SENSORS"
    " BODY_SENSORS_BACKGROUND CALL_PHONE CAMERA GET_ACCOUNTS NEARBY_WIFI_DEVICES POST_NOTIFICATIONS"
    " PROCESS_OUTGOING_CALLS READ_CALENDAR READ_CALL_LOG READ_CONTACTS READ_EXTERNAL_STORAGE READ_MEDIA_AUDIO"
    " READ_MEDIA_IMAGES READ_MEDIA_VIDEO READ_MEDIA_VISUAL_USER_SELECTED READ_PHONE_NUMBERS READ_PHONE_STATE "
    "READ_SMS"
    " RECEIVE_MMS RECEIVE_SMS RECEIVE_WAP_PUSH RECORD_AUDIO SEND_SMS USE_SIP UWB_RANGING WRITE_CALENDAR"
    " WRITE_CALL_LOG WRITE_CONTACTS WRITE_EXTERNAL_STORAGE ";

/* The signature permissions that `pm grant` can give all the same. */
static const char development_permissions[] =
    " BATTERY_STATS CHANGE_CONFIGURATION DUMP INTERACT_ACROSS_USERS PACKAGE_USAGE_STATS READ_LOGS"
    " SET_ALWAYS_FINISH SET_ANIMATION_SCALE SET_DEBUG_APP SET_PROCESS_LIMIT SYSTEM_ALERT_WINDOW "
    "WRITE_SECURE_SETTINGS ";

static const char withheld_from_shell[] =
    " START_ANY_ACTIVITY BROADCAST_SMS BROADCAST_WAP_PUSH BROADCAST_PACKAGE_REMOVED MANAGE_DOCUMENTS"
    " SEND_RESPOND_VIA_MESSAGE ";

static const char protected_intent_actions[] =
    " ACTION_POWER_CONNECTED ACTION_POWER_DISCONNECTED ACTION_SHUTDOWN AIRPLANE_MODE BATTERY_CHANGED "
    "BATTERY_LOW"
    " BATTERY_OKAY BOOT_COMPLETED CONFIGURATION_CHANGED DATE_CHANGED DEVICE_STORAGE_LOW DEVICE_STORAGE_OK "
    "DOCK_EVENT"
    " DREAMING_STARTED DREAMING_STOPPED EXTERNAL_APPLICATIONS_AVAILABLE EXTERNAL_APPLICATIONS_UNAVAILABLE"
    " HEADSET_PLUG LOCALE_CHANGED LOCKED_BOOT_COMPLETED MEDIA_BAD_REMOVAL MEDIA_EJECT MEDIA_MOUNTED "
    "MEDIA_REMOVED"
    " MEDIA_UNMOUNTED MY_PACKAGE_REPLACED NEW_OUTGOING_CALL PACKAGE_ADDED PACKAGE_CHANGED "
    "PACKAGE_DATA_CLEARED"
    " PACKAGE_FIRST_LAUNCH PACKAGE_FULLY_REMOVED PACKAGE_INSTALL PACKAGE_REMOVED PACKAGE_REPLACED "
    "PACKAGE_RESTARTED"
    " PHONE_STATE PRE_BOOT_COMPLETED REBOOT SCREEN_OFF SCREEN_ON SIM_STATE_CHANGED TIME_SET TIME_TICK"
    " TIMEZONE_CHANGED UID_REMOVED USER_PRESENT USER_UNLOCKED ";

static const char other_protected_actions[] =
    " android.appwidget.action.APPWIDGET_DELETED android.appwidget.action.APPWIDGET_DISABLED"
    " android.appwidget.action.APPWIDGET_ENABLED android.bluetooth.adapter.action.STATE_CHANGED"
    " android.media.AUDIO_BECOMING_NOISY android.net.conn.CONNECTIVITY_CHANGE android.net.wifi.STATE_CHANGE"
    " android.net.wifi.WIFI_STATE_CHANGED android.provider.Telephony.SMS_DELIVER"
    " android.provider.Telephony.SMS_RECEIVED ";

/* The implicit broadcasts that still reach manifest receivers. */
static const char waking_intent_actions[] =
    " BOOT_COMPLETED DEVICE_STORAGE_LOW DEVICE_STORAGE_OK EVENT_REMINDER LOCALE_CHANGED LOCKED_BOOT_COMPLETED"
    " MEDIA_BAD_REMOVAL MEDIA_CHECKING MEDIA_EJECT MEDIA_MOUNTED MEDIA_REMOVED MEDIA_UNMOUNTABLE "
    "MEDIA_UNMOUNTED"
    " NEW_OUTGOING_CALL PACKAGE_DATA_CLEARED PACKAGE_FULLY_REMOVED PHONE_STATE SIM_STATE_CHANGED TIME_SET"
    " TIMEZONE_CHANGED ";

static const char other_waking_actions[] =
    " android.accounts.LOGIN_ACCOUNTS_CHANGED android.app.action.NEXT_ALARM_CLOCK_CHANGED"
    " android.bluetooth.device.action.ACL_CONNECTED android.bluetooth.device.action.ACL_DISCONNECTED"
    " android.hardware.usb.action.USB_DEVICE_ATTACHED android.hardware.usb.action.USB_DEVICE_DETACHED"
    " android.provider.Telephony.SMS_RECEIVED android.provider.Telephony.WAP_PUSH_RECEIVED ";

static bool lists(const char *words, const char *prefix, const char *name)
{
    if (!us_starts_with(name, prefix) || strchr(name, ' '))
        return false;
    char *word = us_format(" %s ", name + strlen(prefix));
    const bool found = strstr(words, word);
    us_free(word);
    return found;
}

int32_t us_platform_protection_level(const char *permission)
{
    if (lists(normal_permissions, PLATFORM_PERMISSION, permission) ||
        us_starts_with(permission, PLATFORM_PERMISSION "FOREGROUND_SERVICE_") ||
        us_streq(permission, "com.android.alarm.permission.SET_ALARM") ||
        us_streq(permission, "com.android.launcher.permission.INSTALL_SHORTCUT"))
        return US_PROTECTION_NORMAL;
    if (lists(dangerous_permissions, PLATFORM_PERMISSION, permission))
        return US_PROTECTION_DANGEROUS;
    if (lists(development_permissions, PLATFORM_PERMISSION, permission))
        return US_PROTECTION_SIGNATURE | US_PROTECTION_FLAG_DEVELOPMENT;
    return us_starts_with(permission, PLATFORM_PERMISSION) ? US_PROTECTION_SIGNATURE : -1;
}

bool us_shell_holds_permission(const char *permission)
{
    return us_platform_protection_level(permission) >= 0 &&
           !us_starts_with(permission, PLATFORM_PERMISSION "BIND_") &&
           !lists(withheld_from_shell, PLATFORM_PERMISSION, permission);
}

bool us_platform_protects_broadcast(const char *action)
{
    return lists(protected_intent_actions, "android.intent.action.", action) ||
           lists(other_protected_actions, "", action);
}

bool us_platform_wakes_receivers(const char *action)
{
    return lists(waking_intent_actions, "android.intent.action.", action) ||
           lists(other_waking_actions, "", action);
}
