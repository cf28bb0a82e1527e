/* Everything that is printed from the commands' descriptors. */
#ifndef US_CLI_HELP_H
#define US_CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

void us_help_overview(FILE *stream);
void us_help_command(const us_command *command);
void us_help_man_page(void);
void us_help_bash_completion(void);

#endif
