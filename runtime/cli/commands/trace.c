#include "cli/command.h"

#include "base/vector.h"
#include "report/trace.h"

static int trace_main(us_arguments *arguments)
{
    US_VECTOR(const char *) files = {0};
    while (us_arguments_next(arguments))
        US_PUSH(files, arguments->value);
    if (files.count < 2)
        us_arguments_fail(arguments, "name a .jsonl trace, and then a file to write");
    US_PUSH(files, NULL);

    int status = arguments->failed ? US_EXIT_USAGE : US_EXIT_OK;
    us_exception *error = NULL;
    if (!arguments->failed && !us_trace_convert(files.items[0], files.items + 1, &error))
        status = us_cli_refuse(error);
    US_VECTOR_FREE(files);
    return status;
}

const us_command us_trace_command = {
    .name = "trace",
    .usage = "TRACE.jsonl FILE...",
    .summary = "turn a saved trace into a page, a Perfetto trace or a Mermaid diagram",
    .example = "understudy trace launch.jsonl launch.html",
    .options = (const us_option[]){{0}},
    .run = trace_main,
};
