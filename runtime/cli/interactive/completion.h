/* What may come next on a line of the interactive shell. */
#ifndef US_CLI_INTERACTIVE_COMPLETION_H
#define US_CLI_INTERACTIVE_COMPLETION_H

#include "cli/packages.h"

/* The words that may follow `before` and begin with `typed`: sorted, each once. The caller frees them. */
us_strings us_complete(const us_profile *profile, const us_cli_packages *packages, const char *before,
                       const char *typed);

#endif
