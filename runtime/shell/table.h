/* The commands of the device's shell. The table is plain data: help and completion read it without a device.
 */
#ifndef US_SHELL_TABLE_H
#define US_SHELL_TABLE_H

#include <understudy/package.h>

typedef struct us_shell_call us_shell_call;

typedef struct us_shell_command {
    const char *name;    /* one to three words: "am start" */
    const char *usage;   /* "[-W] [-S] INTENT"; "" if it takes nothing */
    const char *summary; /* NULL in a second name of the command before it */
    void (*run)(
        us_shell_call *call); /* NULL in a command that the device answers before system_server sees it */
} us_shell_command;

/* Ends with a NULL name. `cmd activity` stands for `am`, and `cmd package` for `pm`. */
extern const us_shell_command us_shell_commands[];

/* Runs one command in system_server. `package` is the file of a `pm install`. */
void us_shell_run(const char *const *words, const us_package *package);

#endif
