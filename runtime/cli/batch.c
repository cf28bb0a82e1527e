#include "cli/batch.h"

#include "base/file.h"
#include "content/json_fields.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* As much as a binder call carries. JSON takes up to eighty times its size in memory. */
#define MOST_LINE_BYTES US_MIB

typedef struct batch {
    us_batch_answerer *answer;
    void *data;
    us_text line;
    size_t number; /* of the lines that have their answer */
    bool skipping; /* the rest of a line that is too long */
} batch;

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
    if (strlen(start) != line->length) {
        us_fail(error, US_ILLEGAL_ARGUMENT, "the line holds a NUL byte; a batch must be UTF-8, not UTF-16");
        return NULL;
    }
    if (!start[skipped + strspn(start + skipped, " \t\r")]) {
        us_fail(error, US_ILLEGAL_ARGUMENT, "the line is blank");
        return NULL;
    }
    json_error_t fault;
    json_t *request = json_loadb(start + skipped, line->length - skipped, JSON_ALLOW_NUL, &fault);
    if (!request)
        us_fail(error, US_ILLEGAL_ARGUMENT, "not JSON at column %d: %s", fault.column, fault.text);
    return request;
}

static void answer_line(batch *state)
{
    us_exception *error = NULL;
    json_t *request = NULL;
    state->number++;
    if (state->line.length > MOST_LINE_BYTES)
        us_fail(&error, US_ILLEGAL_ARGUMENT,
                "standard input:%zu: the line is longer than the limit of %zu MiB", state->number,
                MOST_LINE_BYTES >> 20);
    else
        request = parse_line(&state->line, &error);
    us_text_clear(&state->line);
    if (request && state->answer(request, state->data, &state->line, &error))
        puts(us_text_string(&state->line));
    else
        us_cli_print_json_line(json_pack("{s:o}", "error", us_json_string(us_exception_message(error))));
    us_exception_free(error);
    json_decref(request);
    us_text_clear(&state->line);
}

static void take_bytes(batch *state, const char *at, const char *end)
{
    while (at < end) {
        const char *newline = memchr(at, '\n', (size_t)(end - at));
        if (!state->skipping) {
            us_text_add_bytes(&state->line, at, (size_t)((newline ? newline : end) - at));
            state->skipping = state->line.length > MOST_LINE_BYTES;
            if (newline || state->skipping)
                answer_line(state);
        }
        state->skipping &= !newline;
        at = newline ? newline + 1 : end;
    }
}

int us_cli_batch(us_batch_answerer *answer, void *data)
{
    char chunk[1 << 16];
    batch state = {.answer = answer, .data = data};
    ssize_t size = 0;
    /* Answers go out before each wait for input, so that another program can ask one at a time. */
    while (fflush(stdout) == 0 && !ferror(stdout) && (size = read(STDIN_FILENO, chunk, sizeof chunk)) > 0)
        take_bytes(&state, chunk, chunk + size);
    const int status = size < 0 ? us_cli_error("standard input: %s", strerror(errno)) : US_EXIT_OK;
    if (state.line.length && size == 0)
        answer_line(&state);
    us_text_free(&state.line);
    return status;
}
