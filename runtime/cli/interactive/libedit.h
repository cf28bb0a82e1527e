/* libedit, loaded at first use: linking it would slow the start of every command. */
#ifndef US_CLI_INTERACTIVE_LIBEDIT_H
#define US_CLI_INTERACTIVE_LIBEDIT_H

#include <understudy/exception.h>

#include <histedit.h>

#define US_LIBEDIT_FUNCTIONS(X) \
    X(el_init) \
    X(el_end) \
    X(el_get) \
    X(el_set) \
    X(el_wset) X(el_source) X(el_gets) X(el_line) X(el_insertstr) X(history_init) X(history_end) X(history)

#define US_LIBEDIT_POINTER(name) __typeof__(name) *(name);
typedef struct us_libedit_functions {
    US_LIBEDIT_FUNCTIONS(US_LIBEDIT_POINTER)
} us_libedit_functions;

extern us_libedit_functions us_libedit;

bool us_libedit_load(us_exception **error);

#endif
