/* PhoneWindow and DecorView. */
#include "app/window/window.h"

#include "app/thread/activity_thread.h"
#include "base/points.h"

static const us_field_info window_fields[] = {
    US_FIELD(US_ALL, mCallback, us_window, callback), US_FIELD(US_ALL, mDecor, us_window, decor), {0}};
static const us_class window_class = {.name = "com.android.internal.policy.PhoneWindow",
                                      .fields = window_fields};
static const us_field_info view_fields[] = {
    US_FIELD(US_ALL, mWindow, us_view, window), US_FIELD(US_ALL, mParent, us_view, root), {0}};
static const us_class view_class = {.name = "com.android.internal.policy.DecorView", .fields = view_fields};

us_window *us_window_new(us_activity *callback)
{
    us_window *window = US_NEW(us_window);
    *window = (us_window){.object = {.type = &window_class}, .callback = callback};
    return window;
}

void us_window_free(us_window *window)
{
    if (!window)
        return;
    window->callback = NULL;
    us_window_remove(window);
    if (window->decor)
        us_object_destroy(&window->decor->object);
    us_free(window->decor);
    us_free(window->layout);
    us_object_destroy(&window->object);
    us_free(window);
}

void us_window_add(us_window *window, us_binder *token)
{
    us_view *decor = US_CALL(window, getDecorView, window);
    if (!decor || us_thrown())
        return;
    if (!decor->root) {
        US_CALL(view, setVisibility, decor, false);
        us_window_manager_global_table.addView(decor, token);
    }
    if (!us_thrown())
        us_window_show(window, true);
}

void us_window_show(us_window *window, bool visible)
{
    if (window->decor && window->decor->root && window->decor->visible != visible && !us_thrown())
        US_CALL(view, setVisibility, window->decor, visible);
}

void us_window_remove(us_window *window)
{
    if (window->decor && window->decor->root)
        us_window_manager_global_table.removeView(window->decor);
}

static bool phone_window_requestFeature(us_window *self, int32_t feature)
{
    if (self->layout)
        us_throw(US_ANDROID_RUNTIME_EXCEPTION, "requestFeature() must be called before adding content");
    else
        self->features |= 1U << (feature & 31);
    return !self->layout;
}

static us_view *phone_window_getDecorView(us_window *self)
{
    if (!self->decor)
        US_CALL(window, installDecor, self);
    return self->decor;
}

static void phone_window_setContentView(us_window *self, const char *layout)
{
    us_view *decor = phone_window_getDecorView(self);
    us_set_string(&self->layout, layout ? layout : "");
    if (decor)
        US_CALL(view, requestLayout, decor);
}

static void phone_window_installDecor(us_window *self)
{
    if (self->decor)
        return;
    self->decor = US_NEW(us_view);
    *self->decor = (us_view){.object = {.type = &view_class}, .window = self, .visible = true};
}

static void decor_view_requestLayout(us_view *self)
{
    if (self->root)
        US_CALL(view_root, checkThread, self->root);
    if (self->root && !us_thrown())
        US_CALL(view_root, scheduleTraversals, self->root);
}

static void decor_view_setVisibility(us_view *self, bool visible)
{
    if (self->visible == visible)
        return;
    self->visible = visible;
    decor_view_requestLayout(self);
}

us_window_methods us_window_table = {phone_window_requestFeature, phone_window_setContentView,
                                     phone_window_getDecorView, phone_window_installDecor};
US_REGISTER_TABLE(window, US_WINDOW_METHODS, "PhoneWindow");
us_view_methods us_view_table = {decor_view_setVisibility, decor_view_requestLayout};
US_REGISTER_TABLE(view, US_VIEW_METHODS, "DecorView");
