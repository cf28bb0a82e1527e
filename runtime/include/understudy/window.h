/* Windows as objects. They have no pixels, and a decor view has no children. */
#ifndef UNDERSTUDY_WINDOW_H
#define UNDERSTUDY_WINDOW_H

#include <understudy/activity.h>

typedef struct us_view us_view;           /* DecorView; its field mParent is its ViewRootImpl */
typedef struct us_view_root us_view_root; /* ViewRootImpl */

/* clang-format off */
#define US_WINDOW_METHODS(M) \
    M(US_ALL, bool, requestFeature, (us_window *self, int32_t feature)) \
    M(US_ALL, void, setContentView, (us_window *self, const char *layout)) \
    M(US_ALL, us_view *, getDecorView, (us_window *self)) \
    M(US_ALL, void, installDecor, (us_window *self))
US_DECLARE_TABLE(window, US_WINDOW_METHODS);

#define US_VIEW_METHODS(M) \
    M(US_ALL, void, setVisibility, (us_view *self, bool visible)) \
    M(US_ALL, void, requestLayout, (us_view *self))
US_DECLARE_TABLE(view, US_VIEW_METHODS);

#define US_WINDOW_MANAGER_GLOBAL_METHODS(M) \
    M(US_ALL, us_binder *, getWindowSession, (void)) \
    M(US_ALL, void, addView, (us_view *view, us_binder *token_or_null)) \
    M(US_ALL, void, removeView, (us_view *view))
US_DECLARE_TABLE(window_manager_global, US_WINDOW_MANAGER_GLOBAL_METHODS);

#define US_VIEW_ROOT_METHODS(M) \
    M(US_ALL, void, setView, (us_view_root *self, us_view *view, us_binder *token_or_null)) \
    M(US_ALL, void, checkThread, (us_view_root *self)) \
    M(US_ALL, void, scheduleTraversals, (us_view_root *self)) \
    M(US_ALL, void, performTraversals, (us_view_root *self))
US_DECLARE_TABLE(view_root, US_VIEW_ROOT_METHODS);
/* clang-format on */

#endif
