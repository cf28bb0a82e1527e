/* The few forms that depend on their address are told by their bits: Capstone 4 cannot decode many of the
 * others. */
#include "hooks/inline/architecture.h"

#include <string.h>

#define NOP 0xd503201fU
#define PACIASP 0xd503233fU
#define PACIBSP 0xd503237fU
#define PAC_TO_AUT 0x80U
#define B 0x14000000U
#define BR 0xd61f0000U
#define LDR_X_LITERAL 0x58000000U
#define PUSH_X17 0xf81f0ff1U
#define POP_X17 0xf84107f1U

enum { WORD = 4, X17 = 17, LINK_REGISTER = 30, ZERO_REGISTER = 31 };

/* Where a branch keeps its distance, in words. */
typedef struct field {
    unsigned shift, bits;
} field;

static const field literal_field = {5, 19};

static uint32_t word_of(const uint8_t *bytes)
{
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static uint32_t mask_of(field place)
{
    return ((1U << place.bits) - 1) << place.shift;
}

static int64_t distance_in(uint32_t word, field place)
{
    const int64_t value = (word & mask_of(place)) >> place.shift, sign = INT64_C(1) << (place.bits - 1);
    return ((value ^ sign) - sign) * WORD;
}

/* No bits for an instruction that is not a direct branch. */
static field branch_field(uint32_t word)
{
    if ((word & 0x7c000000) == B) /* b, bl */
        return (field){0, 26};
    if ((word & 0xff000000) == 0x54000000 || (word & 0x7e000000) == 0x34000000) /* b.cond, cbz, cbnz */
        return literal_field;
    return (word & 0x7e000000) == 0x36000000 ? (field){5, 14} : (field){0, 0}; /* tbz, tbnz */
}

static us_flow flow_of(uint32_t word)
{
    const field place = branch_field(word);
    if (place.bits == 26)
        return word >> 31 ? US_FLOW_CALL : US_FLOW_JUMP;
    if (place.bits)
        return US_FLOW_BRANCH;
    if ((word & 0xfe1f0000) != BR)
        return US_FLOW_ON;
    const unsigned operation = word >> 21 & 7; /* br, blr, ret; each also with pointer authentication */
    return operation == 0 ? US_FLOW_COMPUTED : operation == 1 ? US_FLOW_CALL : US_FLOW_LEAVE;
}

static bool decode(csh capstone, const us_span *span, uintptr_t address, us_instruction *instruction)
{
    (void)capstone;
    if (address % WORD != 0 || span->end - address < WORD)
        return false;
    const uint32_t word = word_of(span->bytes + (address - span->start));
    *instruction = (us_instruction){.address = address, .size = WORD, .flow = flow_of(word)};
    memcpy(instruction->bytes, &word, sizeof word);
    if (branch_field(word).bits)
        instruction->target = address + (uintptr_t)distance_in(word, branch_field(word));
    return true;
}

static void find_branches(const us_span *span, uintptr_t low, uintptr_t high, us_branch_visitor visit,
                          void *data)
{
    for (uintptr_t address = span->start; address + WORD <= span->end; address += WORD) {
        const uint32_t word = word_of(span->bytes + (address - span->start));
        const field place = branch_field(word);
        const uintptr_t target = place.bits ? address + (uintptr_t)distance_in(word, place) : 0;
        if (target >= low && target < high)
            visit(address, target, data);
    }
}

static bool signs_return_address(uint32_t word)
{
    return word == PACIASP || word == PACIBSP;
}

static size_t landing_pad_size(const us_instruction *first)
{
    const uint32_t word = word_of(first->bytes);
    return (word & 0xffffff3f) == 0xd503241f /* bti */ || signs_return_address(word) ? WORD : 0;
}

static void write_word(us_code *code, uint32_t word)
{
    us_code_append(code, &word, sizeof word);
}

static void write_relative(us_code *code, uint32_t word, field place, uintptr_t target)
{
    const int64_t distance = us_code_distance(code, 0, target, place.bits + 2);
    write_word(code,
               (word & ~mask_of(place)) | ((uint32_t)(distance / WORD) << place.shift & mask_of(place)));
}

static void write_jump(us_code *code, uintptr_t target)
{
    write_relative(code, B, branch_field(B), target);
}

static void write_constant(us_code *code, unsigned destination, uint64_t value)
{
    write_word(code, LDR_X_LITERAL | 2 << 5 | destination);
    write_word(code, B | 3);
    us_code_append(code, &value, sizeof value);
}

/* x17 is free between functions. The hook must get the return address unsigned; the trampoline signs it
 * again. */
static void write_relay(us_code *code, const us_instruction *first, uintptr_t slot)
{
    if (signs_return_address(word_of(first->bytes)))
        write_word(code, word_of(first->bytes) | PAC_TO_AUT);
    write_relative(code, LDR_X_LITERAL | X17, literal_field, slot);
    write_word(code, BR | X17 << 5);
}

/* A trampoline's page is not guarded by BTI, so it needs no landing pad. */
static void write_entry(us_code *code, const us_instruction *first)
{
    (void)code;
    (void)first;
}

static void write_literal_load(us_code *code, uint32_t word, uintptr_t address)
{
    static const uint32_t general_loads[] = {0xb9400000, 0xf9400000, 0xb9800000}; /* w, x, ldrsw */
    static const uint32_t vector_loads[] = {0xbd400000, 0xfd400000, 0x3dc00000};  /* s, d, q */
    const unsigned width = word >> 30, destination = word & 31;
    const bool is_vector = word >> 26 & 1;
    if (width == 3 || (!is_vector && destination == ZERO_REGISTER)) { /* prfm, or a load to nowhere */
        write_word(code, NOP);
    } else if (is_vector) {
        write_word(code, PUSH_X17);
        write_constant(code, X17, address);
        write_word(code, vector_loads[width] | X17 << 5 | destination);
        write_word(code, POP_X17);
    } else {
        write_constant(code, destination, address);
        write_word(code, general_loads[width] | destination << 5 | destination);
    }
}

/* Sets the original return address and jumps, so that the callee and unwinders see the real caller. */
static void write_call(us_code *code, const us_instruction *instruction, uintptr_t target)
{
    const uint32_t word = word_of(instruction->bytes);
    write_constant(code, LINK_REGISTER, instruction->address + WORD);
    if (instruction->target)
        write_jump(code, target);
    else if ((word >> 5 & 31) == LINK_REGISTER)
        code->failure = US_EINSTRUCTION;
    else
        write_word(code, word & ~(1U << 21)); /* blr becomes br */
}

static void write_moved(us_code *code, const us_instruction *instruction, uintptr_t target)
{
    const uint32_t word = word_of(instruction->bytes);
    const uintptr_t literal_distance = (uintptr_t)distance_in(word, literal_field);
    if (instruction->flow == US_FLOW_CALL) {
        write_call(code, instruction, target);
    } else if (instruction->flow == US_FLOW_JUMP) {
        write_jump(code, target);
    } else if (instruction->flow == US_FLOW_BRANCH) { /* its reach is short, so it branches to a jump */
        write_relative(code, word, branch_field(word), code->address + code->size + 2 * WORD);
        write_word(code, B | 2);
        write_jump(code, target);
    } else if ((word & 0x1f000000) == 0x10000000) { /* adr, adrp */
        const uintptr_t distance = literal_distance | (word >> 29 & 3);
        write_constant(code, word & 31,
                       word >> 31 ? (instruction->address & ~(uintptr_t)0xfff) + (distance << 12)
                                  : instruction->address + distance);
    } else if ((word & 0x3b000000) == 0x18000000) {
        write_literal_load(code, word, instruction->address + literal_distance);
    } else {
        write_word(code, word);
    }
}

const us_architecture us_aarch64 = {
    .capstone_architecture = CS_ARCH_ARM64,
    .capstone_mode = CS_MODE_ARM,
    .jump_size = WORD,
    .reach = 120U << 20,
    .decode = decode,
    .find_branches = find_branches,
    .landing_pad_size = landing_pad_size,
    .write_jump = write_jump,
    .write_relay = write_relay,
    .write_entry = write_entry,
    .write_moved = write_moved,
};
