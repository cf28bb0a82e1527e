/* What the running command prints, from whichever process runs it. */
#ifndef US_SHELL_OUTPUT_H
#define US_SHELL_OUTPUT_H

#include <understudy/cursor.h>
#include <understudy/exception.h>

/* The text brings its own line ends. */
void us_shell_out(const char *format, ...) US_PRINTF(1, 2);
void us_shell_err(const char *format, ...) US_PRINTF(1, 2);

/* As `content query` does. With no rows it says so, unless the query has thrown. `cursor` may be NULL. */
void us_shell_print_rows(const us_cursor *cursor);

/* Marks the command as failed. */
void us_shell_fail(void);

/* Prints "Error: ..." on one line, and fails the command. Returns false. */
bool us_shell_error(const char *format, ...) US_PRINTF(1, 2);

/* The same for an exception, which it takes over. Further lines stay lines, as a compiler's must. */
void us_shell_error_from(us_exception *error);

/* A process of the device sends all this to the driver. The host runs the driver, and takes it directly. */
typedef struct us_shell_terminal {
    void (*write)(int descriptor, const char *text, void *data);
    void (*fail)(void *data);
    void *data;
} us_shell_terminal;

/* Set it only for the length of a command, and then to NULL: a zygote must not inherit it. */
void us_shell_set_terminal(const us_shell_terminal *terminal);

#endif
