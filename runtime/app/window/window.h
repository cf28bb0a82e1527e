/* An activity's window, as ActivityThread handles it. */
#ifndef US_APP_WINDOW_WINDOW_H
#define US_APP_WINDOW_WINDOW_H

#include "os/objects/object.h"

#include <understudy/window.h>

struct us_view {
    us_object object;
    us_window *window;
    us_view_root *root; /* while it is added */
    bool visible;
};

struct us_window {
    us_object object;
    us_activity *callback;
    us_view *decor;
    uint32_t features;
    char *layout; /* NULL until it has content */
};

us_window *us_window_new(us_activity *callback);
void us_window_free(us_window *window); /* takes NULL */

/* After onResume: adds the decor view if that is yet to do, and shows it. */
void us_window_add(us_window *window, us_binder *token);

/* Both do nothing while the window is not added. */
void us_window_show(us_window *window, bool visible);
void us_window_remove(us_window *window);

#endif
