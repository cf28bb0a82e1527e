/* The shell's commands for services, broadcasts and providers, by file. */
#ifndef US_SERVER_COMMANDS_COMPONENT_COMMANDS_H
#define US_SERVER_COMMANDS_COMPONENT_COMMANDS_H

#include "server/commands/commands.h"

/* shell_am.c */
void us_shell_am_start_service(us_shell_call *call);
void us_shell_am_start_foreground_service(us_shell_call *call);
void us_shell_am_stop_service(us_shell_call *call);
void us_shell_am_broadcast(us_shell_call *call);
void us_shell_am_wait_for_broadcasts(us_shell_call *call);
void us_shell_am_make_uid_idle(us_shell_call *call);
void us_shell_app_ops_set(us_shell_call *call);
void us_shell_device_idle_allow(us_shell_call *call);
void us_shell_set_webview(us_shell_call *call);

/* shell_content.c */
void us_shell_content_query(us_shell_call *call);
void us_shell_content_insert(us_shell_call *call);
void us_shell_content_update(us_shell_call *call);
void us_shell_content_delete(us_shell_call *call);
void us_shell_content_call(us_shell_call *call);
void us_shell_content_get_type(us_shell_call *call);
void us_shell_content_read(us_shell_call *call);

/* shell_dump.c */
void us_shell_dump_services(us_shell_call *call);
void us_shell_dump_broadcasts(us_shell_call *call);
void us_shell_dump_providers(us_shell_call *call);
void us_shell_dump_permissions(us_shell_call *call);
void us_shell_dump_one_service(us_shell_call *call);
void us_shell_dump_one_provider(us_shell_call *call);

#endif
