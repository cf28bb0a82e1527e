/* Brings libFuzzer's counters from the apps' processes, where the code runs, to the process that reads them.
 */
#ifndef US_FUZZ_LAUNCH_COVERAGE_H
#define US_FUZZ_LAUNCH_COVERAGE_H

#include <understudy/hook.h>

/* Before the fork. False if there is no memory to share. In a program without counters all this does nothing.
 */
bool us_coverage_share(void);

/* A plugin's entry, for each process that should count. */
int us_coverage_start_sending(us_plugin *plugin);

/* Adds what has been sent to this process's counters. */
void us_coverage_collect(void);

#endif
