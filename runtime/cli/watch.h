/* `run --watch`: runs a command again whenever one of its files is saved. */
#ifndef US_CLI_WATCH_H
#define US_CLI_WATCH_H

#include "base/vector.h"

/*
 * Calls `run` in a child process, and again after each change to `paths`: files, with the headers beside
 * them, and folders, with the sources below them. A run that is still going is ended first. Returns after
 * SIGINT, SIGTERM or SIGHUP, with the status of the last run that finished.
 */
int us_cli_watch(const us_strings *paths, int (*run)(void *data), void *data);

#endif
