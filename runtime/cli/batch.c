#include "cli/batch.h"

#include "base/file.h"
#include "content/json_fields.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MOST_LINE_BYTES US_MAX_TEXT_FILE

void us_cli_print_json_line(json_t *value)
{
    us_text line = {0};
    us_text_add_new_json(&line, value);
    puts(us_text_string(&line));
    us_text_free(&line);
}

static json_t *parse_line(const us_text *line, us_exception **error)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    const char *start = us_text_string(line);
    const size_t skipped = us_starts_with(start, byte_order_mark) ? strlen(byte_order_mark) : 0;
    if (line->length > MOST_LINE_BYTES) {
        us_fail(error, US_ILLEGAL_ARGUMENT, "the line is longer than %zu MiB", MOST_LINE_BYTES / US_MIB);
        return NULL;
    }
    if (strlen(start) != line->length) {
        us_fail(error, US_ILLEGAL_ARGUMENT, "the line holds a NUL byte; a batch must be UTF-8, not UTF-16");
        return NULL;
    }
    json_error_t fault;
    json_t *request = json_loadb(start + skipped, line->length - skipped, JSON_ALLOW_NUL, &fault);
    if (!request)
        us_fail(error, US_ILLEGAL_ARGUMENT, "not JSON at column %d: %s", fault.column, fault.text);
    return request;
}

static void answer_line(us_text *line, us_batch_answerer *answer, void *data)
{
    us_exception *error = NULL;
    json_t *request = parse_line(line, &error);
    us_text_clear(line);
    if (request && answer(request, data, line, &error))
        puts(us_text_string(line));
    else
        us_cli_print_json_line(json_pack("{s:o}", "error", us_json_string(us_exception_message(error))));
    us_exception_free(error);
    json_decref(request);
    us_text_clear(line);
}

int us_cli_batch(us_batch_answerer *answer, void *data)
{
    char chunk[1 << 16];
    us_text line = {0};
    ssize_t size = 0;
    /* Answers go out before each wait for input, so that another program can ask one at a time. */
    while (fflush(stdout) == 0 && (size = read(STDIN_FILENO, chunk, sizeof chunk)) > 0) {
        for (const char *at = chunk, *end = chunk + size; at < end;) {
            const char *newline = memchr(at, '\n', (size_t)(end - at));
            if (line.length <= MOST_LINE_BYTES)
                us_text_add_bytes(&line, at, (size_t)((newline ? newline : end) - at));
            at = newline ? newline + 1 : end;
            if (newline)
                answer_line(&line, answer, data);
        }
    }
    const int status = size < 0 ? us_cli_error("standard input: %s", strerror(errno)) : US_EXIT_OK;
    if (line.length && size == 0)
        answer_line(&line, answer, data);
    us_text_free(&line);
    return status;
}
