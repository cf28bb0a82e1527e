/* The few things that differ between the two processors outside their instruction sets. */
#ifndef US_HOOKS_PROCESSOR_H
#define US_HOOKS_PROCESSOR_H

#include <ucontext.h>

#if defined(__x86_64__)
#define US_PROGRAM_COUNTER(context) ((context)->uc_mcontext.gregs[REG_RIP])
#define US_STACK_POINTER(context) ((context)->uc_mcontext.gregs[REG_RSP])
#elif defined(__aarch64__)
#define US_PROGRAM_COUNTER(context) ((context)->uc_mcontext.pc)
#define US_STACK_POINTER(context) ((context)->uc_mcontext.sp)
#else
#error "the hook engine supports x86-64 and AArch64"
#endif

/* A system call that passes through no libc function, which might be hooked or half patched. Gives -errno. */
static inline long us_system_call(long number, long first, long second, long third)
{
#if defined(__x86_64__)
    register long fourth __asm__("r10") = 0;
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(first), "S"(second), "d"(third), "r"(fourth)
                     : "rcx", "r11", "memory");
    return number;
#else
    register long x8 __asm__("x8") = number, x0 __asm__("x0") = first, x1 __asm__("x1") = second,
                     x2 __asm__("x2") = third, x3 __asm__("x3") = 0;
    __asm__ volatile("svc 0" : "+r"(x0) : "r"(x8), "r"(x1), "r"(x2), "r"(x3) : "memory");
    return x0;
#endif
}

#endif
