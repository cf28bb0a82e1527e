/* `activity start-service` and its kin. Each is a us_app_command. */
#ifndef US_APP_COMMANDS_COMPONENTS_H
#define US_APP_COMMANDS_COMPONENTS_H

#include "app/commands/commands.h"

void us_command_start_service(us_activity *activity, const char *const *arguments);
void us_command_stop_service(us_activity *activity, const char *const *arguments);
void us_command_bind_service(us_activity *activity, const char *const *arguments);
void us_command_unbind_service(us_activity *activity, const char *const *arguments);
void us_command_send_broadcast(us_activity *activity, const char *const *arguments);
void us_command_register_receiver(us_activity *activity, const char *const *arguments);
void us_command_query(us_activity *activity, const char *const *arguments);

#endif
