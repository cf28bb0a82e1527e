/* The numbers that services, broadcasts and providers share with the system. All are Android's. */
#ifndef UNDERSTUDY_COMPONENT_CONSTANTS_H
#define UNDERSTUDY_COMPONENT_CONSTANTS_H

/* What onStartCommand returns, and the flags that it gets. */
enum {
    US_START_STICKY_COMPATIBILITY,
    US_START_STICKY,
    US_START_NOT_STICKY,
    US_START_REDELIVER_INTENT,
    US_START_TASK_REMOVED_COMPLETE = 1000
};
enum { US_START_FLAG_REDELIVERY = 1, US_START_FLAG_RETRY = 2 };

enum { US_BIND_AUTO_CREATE = 1, US_BIND_EXTERNAL_SERVICE = -0x7fffffff - 1 };
enum { US_STOP_FOREGROUND_REMOVE = 1, US_STOP_FOREGROUND_DETACH = 2 };

/* The other types are the bits of android:foregroundServiceType. */
enum {
    US_FOREGROUND_SERVICE_TYPE_MANIFEST = -1,
    US_FOREGROUND_SERVICE_TYPE_DATA_SYNC = 0x1,
    US_FOREGROUND_SERVICE_TYPE_SHORT_SERVICE = 0x800,
    US_FOREGROUND_SERVICE_TYPE_MEDIA_PROCESSING = 0x2000
};

enum { US_RECEIVER_EXPORTED = 2, US_RECEIVER_NOT_EXPORTED = 4 };

#endif
