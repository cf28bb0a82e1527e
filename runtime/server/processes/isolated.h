/* Isolated processes: each has a uid of its own, which holds no permission. */
#ifndef US_SERVER_PROCESSES_ISOLATED_H
#define US_SERVER_PROCESSES_ISOLATED_H

#include "server/processes/process.h"

/* NULL if it could not be started. `name` is the service's own, with any instance name. */
us_process_record *us_isolated_start(const us_component *service, const char *name);
char *us_isolated_process_name(const us_component *service, const char *name);
bool us_process_is_isolated(const us_process_record *process);

/* Its isolated services are forked from the WebView zygote from now on. */
void us_webview_choose(const us_package *package);

#endif
