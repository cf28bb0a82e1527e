/* WindowManagerGlobal and ViewRootImpl: a window's link to the window manager. */
#include "app/window/window.h"

#include "app/activity/activity.h"
#include "os/binder/marshal.h"
#include "os/process/level.h"
#include "shell/output.h"

#define WINDOW_DESCRIPTOR "android.view.IWindow"

struct us_view_root {
    us_object object;
    us_view *view;
    us_binder *client; /* its IWindow */
    us_handler *handler;
    int32_t barrier, frames;
    bool traversal_scheduled, added, attached, has_focus;
};

enum { MSG_WINDOW_FOCUS_CHANGED = 6, MSG_DISPATCH_INPUT_EVENT = 7 };

static const us_field_info root_fields[] = {US_FIELD(US_ALL, mView, us_view_root, view),
                                            US_FIELD(US_ALL, mWindow, us_view_root, client),
                                            US_FIELD(US_ALL, mHandler, us_view_root, handler),
                                            {0}};
static const us_class root_class = {.name = "android.view.ViewRootImpl", .fields = root_fields};

static US_VECTOR(us_view_root *) roots;

static us_handler *choreographer(void)
{
    static us_handler *handler;
    if (!handler)
        handler = us_handler_new(us_looper_main(), "android.view.Choreographer$FrameHandler", NULL, NULL);
    return handler;
}

/* IWindow */

static void post_to_root(const us_binder *client, int32_t what, int32_t arg1)
{
    US_EACH(root, roots) {
        if ((*root)->client == client) {
            us_message *message = us_message_obtain(what, NULL);
            message->arg1 = arg1;
            us_handler_send((*root)->handler, message, 0);
            return;
        }
    }
}

static void window_focus_changed(us_binder *self, bool has_focus)
{
    post_to_root(self, MSG_WINDOW_FOCUS_CHANGED, has_focus);
}

static void dispatch_key_event(us_binder *self, int32_t key_code)
{
    post_to_root(self, MSG_DISPATCH_INPUT_EVENT, key_code);
}

static const us_window_client_methods client_methods = {window_focus_changed, dispatch_key_event};

static void handle_message(us_handler *handler, us_message *message)
{
    us_view_root *self = us_handler_data(handler);
    us_activity *activity = self->view->window->callback;
    if (message->what == MSG_WINDOW_FOCUS_CHANGED && self->has_focus != (message->arg1 != 0)) {
        self->has_focus = message->arg1 != 0;
        US_CALLBACK(onWindowFocusChanged, activity, self->has_focus);
    } else if (message->what == MSG_DISPATCH_INPUT_EVENT) {
        US_CALLBACK(onUserInteraction, activity);
        if (message->arg1 == US_KEYCODE_BACK && !us_thrown())
            US_CALL(activity, onBackPressed, activity);
    }
}

/* Traversals */

static void lift_barrier(us_view_root *self)
{
    self->traversal_scheduled = false;
    us_looper_remove_sync_barrier(us_handler_looper(self->handler), self->barrier);
}

static void do_traversal(void *root)
{
    us_view_root *self = root;
    lift_barrier(self);
    US_CALL(view_root, performTraversals, self);
}

static void view_root_impl_scheduleTraversals(us_view_root *self)
{
    if (self->traversal_scheduled)
        return;
    self->traversal_scheduled = true;
    self->barrier = us_looper_post_sync_barrier(us_handler_looper(self->handler));
    us_message *frame = us_message_obtain(0, self);
    frame->callback = do_traversal;
    frame->asynchronous = true;
    us_handler_send(choreographer(), frame, 0);
}

static void view_root_impl_performTraversals(us_view_root *self)
{
    if (!self->added)
        return;
    if (!self->attached) {
        self->attached = true;
        US_CALLBACK(onAttachedToWindow, self->view->window->callback);
    }
    if (us_thrown() || !self->view->visible || self->frames++ > 0)
        return;
    us_binder *session = us_window_manager_global_table.getWindowSession();
    US_CALL(window_session, finishDrawing, session, self->client);
}

static void view_root_impl_checkThread(us_view_root *self)
{
    if (us_looper_current() != us_handler_looper(self->handler))
        us_throw("android.view.ViewRootImpl$CalledFromWrongThreadException",
                 "Only the original thread that created a view hierarchy can touch its views.");
}

static void view_root_impl_setView(us_view_root *self, us_view *view, us_binder *token)
{
    self->view = view;
    view->root = self;
    US_CALL(view_root, scheduleTraversals, self);
    us_binder *session = us_window_manager_global_table.getWindowSession();
    const int32_t result = US_HAS_POINT(us_process_profile(), us_window_session_table.addToDisplayAsUser)
                               ? US_CALL(window_session, addToDisplayAsUser, session, self->client, token)
                               : US_CALL(window_session, addToDisplay, session, self->client, token);
    self->added = result == US_ADD_OKAY && !us_thrown();
    if (!self->added && !us_thrown())
        us_throw("android.view.WindowManager$BadTokenException",
                 "Unable to add window -- token %s is not valid; is your activity running?",
                 us_object_text(token));
}

/* WindowManagerGlobal */

static us_binder *window_manager_global_getWindowSession(void)
{
    static us_binder *session;
    if (!session) {
        us_binder *manager = us_service_manager_table.getService("window");
        session = US_CALL(window_manager, openSession, manager);
    }
    return session;
}

static void window_manager_global_addView(us_view *view, us_binder *token)
{
    if (view->root) {
        us_throw(US_ILLEGAL_STATE, "View %s has already been added to the window manager.",
                 us_object_text(view));
        return;
    }
    us_view_root *root = US_NEW(us_view_root);
    us_handler *handler =
        us_handler_new(NULL, "android.view.ViewRootImpl$ViewRootHandler", handle_message, root);
    if (!handler) {
        us_free(root);
        return;
    }
    *root = (us_view_root){.object = {.type = &root_class},
                           .client = us_binder_new(WINDOW_DESCRIPTOR, NULL, NULL),
                           .handler = handler};
    US_IMPLEMENT(root->client, window_client, &client_methods);
    US_PUSH(roots, root);
    US_CALL(view_root, setView, root, view, token);
}

static void window_manager_global_removeView(us_view *view)
{
    us_view_root *root = view->root;
    if (!root) {
        us_throw(US_ILLEGAL_ARGUMENT, "View=%s not attached to window manager", us_object_text(view));
        return;
    }
    us_activity *activity = view->window->callback;
    if (root->attached && activity)
        US_CALL(activity, onDetachedFromWindow, activity);
    if (root->traversal_scheduled) {
        us_handler_remove_callbacks(choreographer(), do_traversal, root);
        lift_barrier(root);
    }
    US_REMOVE(roots, root);
    view->root = NULL;
    if (root->added && !us_thrown()) {
        us_binder *session = us_window_manager_global_table.getWindowSession();
        US_CALL(window_session, remove, session, root->client);
    }
    us_handler_free(root->handler);
    us_binder_unref(root->client);
    us_object_destroy(&root->object);
    us_free(root);
}

void us_activity_thread_handleDumpGfxInfo(void)
{
    US_EACH(root, roots)
        us_shell_out("\nWindow: %s\nTotal frames rendered: %d\n",
                     (*root)->view->window->callback->info->flat_name, (*root)->frames);
    us_shell_out("\nTotal ViewRootImpl   : %zu\n", roots.count);
}

us_window_manager_global_methods us_window_manager_global_table = {
    window_manager_global_getWindowSession, window_manager_global_addView, window_manager_global_removeView};
US_REGISTER_TABLE(window_manager_global, US_WINDOW_MANAGER_GLOBAL_METHODS, "WindowManagerGlobal");
us_view_root_methods us_view_root_table = {view_root_impl_setView, view_root_impl_checkThread,
                                           view_root_impl_scheduleTraversals,
                                           view_root_impl_performTraversals};
US_REGISTER_TABLE(view_root, US_VIEW_ROOT_METHODS, "ViewRootImpl");
