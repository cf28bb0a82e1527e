/* The platform's own apps: the launcher, and the chooser of the package `android`. */
#ifndef US_APP_SYSTEM_APPS_SYSTEM_APPS_H
#define US_APP_SYSTEM_APPS_SYSTEM_APPS_H

#include <understudy/activity.h>

typedef struct us_system_app {
    const char *code_path, *manifest;
    void (*define_classes)(us_app *app);
} us_system_app;

extern const us_system_app us_platform_app, us_launcher_app;

/* The shell's `tap` and `choose`. */
void us_launcher_tap(us_activity *launcher, const char *const *arguments);
void us_chooser_choose(us_activity *chooser, const char *const *arguments);

#endif
