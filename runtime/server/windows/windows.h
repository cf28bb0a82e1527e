/* The window manager: windows as objects, with no pixels. */
#ifndef US_SERVER_WINDOWS_WINDOWS_H
#define US_SERVER_WINDOWS_WINDOWS_H

#include "server/processes/process.h"

typedef enum us_window_kind { US_WINDOW_APPLICATION, US_WINDOW_SPLASH, US_WINDOW_SNAPSHOT } us_window_kind;

typedef struct us_window_state {
    uint32_t id;
    us_window_kind kind;
    us_activity_record *record;
    us_binder *client; /* its IWindow; NULL in a starting window, which the system draws */
    int32_t pid;
    bool drawn;
} us_window_state;

/* Oldest first; NULL past the end. */
const us_window_state *us_window_at(size_t index);
const us_window_state *us_focused_window(void);
char *us_window_to_string(const us_window_state *window); /* "null" for NULL */

void us_windows_start(void);

/* Moves the focus, and takes down starting windows whose activity is not coming after all. */
void us_windows_update(void);

/* The activity has come to the front, and the animation is over. */
void us_windows_end_transition(us_activity_record *record);

void us_windows_forget(const us_activity_record *record);
void us_windows_process_died(const us_process_record *process);

/* Sends it to the focused window, if there is one. */
void us_windows_dispatch_key(int32_t key_code);

void us_activity_record_showStartingWindow(us_activity_record *record, bool new_task, bool task_switch);

#endif
