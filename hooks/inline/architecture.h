/* What inline hooks need to know of an instruction set. It works on bytes and addresses, and runs nothing. */
#ifndef US_HOOKS_INLINE_ARCHITECTURE_H
#define US_HOOKS_INLINE_ARCHITECTURE_H

#include "hooks/engine.h"
#include "hooks/inline/capstone.h"

enum { US_LONGEST_INSTRUCTION = 16, US_CODE_CAPACITY = 2048 };

typedef enum us_flow {
    US_FLOW_ON,       /* to the next instruction */
    US_FLOW_PADDING,  /* what linkers put between functions */
    US_FLOW_BRANCH,   /* to `target`, or on */
    US_FLOW_JUMP,     /* to `target` */
    US_FLOW_CALL,     /* to `target`, or if that is 0 through a pointer */
    US_FLOW_COMPUTED, /* a jump that may go anywhere in the function, as for a switch */
    US_FLOW_LEAVE,    /* a return, a trap, or a jump through a variable */
} us_flow;

typedef struct us_instruction {
    uintptr_t address, target;
    us_flow flow;
    uint8_t size;
    uint8_t bytes[US_LONGEST_INSTRUCTION];
    uint8_t modrm_offset, displacement_offset; /* x86-64; the second only for an operand relative to RIP */
} us_instruction;

/* Code that is being written for `address`. */
typedef struct us_code {
    uintptr_t address;
    size_t size;
    int failure; /* 0, US_EOUT_OF_REACH or US_EINSTRUCTION */
    uint8_t bytes[US_CODE_CAPACITY];
} us_code;

/* `bytes` is what the addresses from `start` to `end` hold. */
typedef struct us_span {
    const uint8_t *bytes;
    uintptr_t start, end;
} us_span;

typedef void (*us_branch_visitor)(uintptr_t source, uintptr_t target, void *data);

typedef struct us_architecture {
    cs_arch capstone_architecture;
    cs_mode capstone_mode;
    size_t jump_size;
    size_t relay_patch_size; /* of a patch that is the relay itself and so saves a jump; 0 if there is none */
    size_t longest_tail;     /* how many instructions may move beyond need, to reach a return */
    uintptr_t reach;         /* how far from a function its trampoline may lie */

    bool (*decode)(csh capstone, const us_span *span, uintptr_t address, us_instruction *instruction);

    /* Visits whatever looks like a direct branch to [low, high). `source` lies inside the instruction. */
    void (*find_branches)(const us_span *span, uintptr_t low, uintptr_t high, us_branch_visitor visit,
                          void *data);

    /* The size of a first instruction that marks a function as a target for indirect calls, or 0. */
    size_t (*landing_pad_size)(const us_instruction *first);

    /* The size of what these write does not depend on the addresses. */
    void (*write_jump)(us_code *code, uintptr_t target);
    void (*write_relay)(us_code *code, const us_instruction *first, uintptr_t slot);
    void (*write_entry)(us_code *code, const us_instruction *first);
    void (*write_moved)(us_code *code, const us_instruction *instruction, uintptr_t target);
} us_architecture;

extern const us_architecture us_x86_64, us_aarch64;

#if defined(__x86_64__)
#define US_NATIVE us_x86_64
#else
#define US_NATIVE us_aarch64
#endif

void us_code_append(us_code *code, const void *bytes, size_t size);

/* From the end of the code, plus `skip`, to `target`. Fails the code unless that fits in `bits` signed bits.
 */
int64_t us_code_distance(us_code *code, size_t skip, uintptr_t target, unsigned bits);

#endif
