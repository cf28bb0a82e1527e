/* A host for the task logic in which apps are records in an array, and time is a number. */
#ifndef US_TESTS_FAKE_APPS_H
#define US_TESTS_FAKE_APPS_H

#include "server/activities/tasks/stack.h"

extern us_task_stack fake_stack;

/*
 * Boots to an idle home. `activities` is the manifest text of the package "app"; the package "other" has the
 * same components under another uid. Names below are "A" or "other/A".
 */
void fake_boot(int32_t api, const char *activities);
void fake_shut_down(void);

/* Starts from the resumed activity, or with `from_shell` from none. The apps have not reacted yet. */
us_placement fake_start(const char *name, uint32_t flags, bool from_shell, int32_t request_code);
us_placement fake_start_from(us_activity_record *source, const char *name, uint32_t flags,
                             int32_t request_code);

/* The same, and then fake_run(). */
us_placement fake_launch(const char *name, uint32_t flags);
us_placement fake_open(const char *name, uint32_t flags);
us_placement fake_ask(const char *name, uint32_t flags);
void fake_home(void);
void fake_back(void);

/* Lets one app do one thing that it owes; `choice` picks among those that could. False if none owes any. */
bool fake_step(uint32_t choice);
void fake_run(void);

/* A hung app does nothing until it is woken. */
void fake_hang(const char *process, bool hung);
void fake_kill(const char *name, bool crashed);
void fake_advance(int64_t milliseconds);

us_activity_record *fake_record(const char *name); /* the topmost */

/* "A B | home | C": front task first, each from the bottom. */
const char *fake_tasks(void);

/* The duties since the last call, "A.pause fork B.launch", without those about the top-resumed state. */
const char *fake_duties(void);
const char *fake_warnings(void);

/* Fails unless the apps' instances are what the records say. Call it after fake_run(). */
void fake_assert_agreement(void);

#endif
