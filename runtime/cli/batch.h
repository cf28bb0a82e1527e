/* --batch: one JSON line out for each line in. */
#ifndef US_CLI_BATCH_H
#define US_CLI_BATCH_H

#include "base/text.h"
#include "cli/command.h"

#include <jansson.h>

#define US_OPTION_BATCH "--batch", NULL, "answer each JSON line of standard input with one"

/* Writes the answer, or fails with an error, which becomes the line {"error":…}. */
typedef bool us_batch_answerer(const json_t *request, void *data, us_text *reply, us_exception **error);

/* Returns the exit status. */
int us_cli_batch(us_batch_answerer *answer, void *data);

/* Prints it on one line, and frees it. */
void us_cli_print_json_line(json_t *value);

#endif
