/* From a stack to the text of a fault report, without allocating. */
#ifndef US_HOOKS_FAULT_REPORT_H
#define US_HOOKS_FAULT_REPORT_H

#include "hooks/engine.h"

enum { US_TRACE_FRAMES = 96 };

typedef struct us_frame {
    uintptr_t address;  /* inside the instruction that was running */
    uintptr_t function; /* where its function starts */
    uintptr_t stack;
    size_t repeats; /* a recursion is recorded once */
} us_frame;

typedef struct us_backtrace {
    us_frame frames[US_TRACE_FRAMES]; /* innermost first */
    size_t count;
} us_backtrace;

void us_fault_report_write(char *report, size_t capacity, const char *fault, const us_backtrace *trace);

/* Drops the frames inside the innermost one of a module. False if there is none. */
bool us_backtrace_start_at_module(us_backtrace *trace);

#endif
