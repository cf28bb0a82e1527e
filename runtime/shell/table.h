/* The commands of the device's shell, as plain data: help and completion read it without a device. */
#ifndef US_SHELL_TABLE_H
#define US_SHELL_TABLE_H

#include <understudy/package.h>

typedef struct us_shell_command {
    const char *name;    /* one to three words: "am start" */
    const char *usage;   /* "[-W] [-S] INTENT"; "" if it takes nothing */
    const char *summary; /* NULL in a second name of the command before it */
} us_shell_command;

/* The lines of commands.def, and then a NULL name. Each side keeps its handlers in the same order. */
extern const us_shell_command us_shell_commands[];

/* What a command's handler works with. It borrows the words. */
typedef struct us_shell_call {
    const us_shell_command *command;
    const char *const *line;      /* as it was typed */
    const char *program;          /* the first word; "am" for `cmd activity`, and "pm" for `cmd package` */
    const char *const *words;     /* the line, from the word that `program` stands for */
    const char *const *arguments; /* those not yet taken; ends with NULL */
    const us_package *package;    /* of `pm install` */
} us_shell_call;

/* False if the words name no command. */
bool us_shell_find(const char *const *words, us_shell_call *call);

/* After us_shell_find() has failed: prints the error, with what could have come instead. */
void us_shell_report_unknown(const us_shell_call *call);

#endif
