#include "shell/output.h"

#include "base/text.h"
#include "os/looper/thread.h"

static const us_shell_terminal *host_terminal;

void us_shell_set_terminal(const us_shell_terminal *terminal)
{
    host_terminal = terminal;
}

US_PRINTF(2, 0) static void write_output(int descriptor, const char *format, va_list arguments)
{
    char *text = us_vformat(format, arguments);
    if (host_terminal)
        host_terminal->write(descriptor, text, host_terminal->data);
    else
        us_thread_queue((us_frame){.kind = US_FRAME_OUTPUT, .code = (uint32_t)descriptor}, text,
                        strlen(text));
    us_free(text);
}

void us_shell_out(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_output(1, format, arguments);
    va_end(arguments);
}

void us_shell_err(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_output(2, format, arguments);
    va_end(arguments);
}

void us_shell_print_rows(const us_cursor *cursor)
{
    for (size_t i = 0; i < us_cursor_count(cursor); i++) {
        char *row = us_cursor_row_to_string(cursor, i);
        us_shell_out("Row: %zu %s\n", i, row);
        us_free(row);
    }
    if (!us_cursor_count(cursor) && !us_thrown())
        us_shell_out("No result found.\n");
}

void us_shell_fail(void)
{
    if (host_terminal)
        host_terminal->fail(host_terminal->data);
    else
        us_thread_queue((us_frame){.kind = US_FRAME_FAIL}, NULL, 0);
}

bool us_shell_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    us_text line = {0};
    us_text_add_printable(&line, message);
    us_shell_err("Error: %s\n", us_text_string(&line));
    us_shell_fail();
    us_text_free(&line);
    us_free(message);
    return false;
}

void us_shell_error_from(us_exception *error)
{
    const char *message =
        us_exception_message(error) ? us_exception_message(error) : us_exception_class(error);
    const size_t first_line = strcspn(message, "\n");
    us_shell_error("%.*s", (int)first_line, message);
    if (message[first_line])
        us_shell_err("%s\n", message + first_line + 1);
    us_exception_free(error);
}
