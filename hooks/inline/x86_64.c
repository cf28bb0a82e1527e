#include "hooks/inline/architecture.h"

#include <string.h>

enum {
    CALL = 0xe8,
    JUMP = 0xe9,
    SHORT_JUMP = 0xeb,
    TWO_BYTE_OPCODE = 0x0f,
    SHORT_BRANCHES = 0x70, /* plus the condition */
    NEAR_BRANCHES = 0x80,
    FIRST_COUNT_BRANCH = 0xe0, /* loopne, loope, loop, jrcxz */
    LAST_COUNT_BRANCH = 0xe3,
    VEX_2 = 0xc5,
    VEX_3 = 0xc4,
    EVEX = 0x62,
    JUMP_SIZE = 5,
};

static const uint8_t endbr64[] = {0xf3, 0x0f, 0x1e, 0xfa};

static int32_t read_int32(const uint8_t *bytes)
{
    int32_t value = 0;
    memcpy(&value, bytes, sizeof value);
    return value;
}

static bool is_relative_to_rip(uint8_t modrm)
{
    return (modrm & 0xc7) == 0x05;
}

/* Capstone 4 lacks many AVX-512 instructions. None of them branches, so their layout is all that counts. */
static bool decode_vector_layout(us_instruction *instruction)
{
    const uint8_t *bytes = instruction->bytes;
    if (bytes[0] != VEX_2 && bytes[0] != VEX_3 && bytes[0] != EVEX)
        return false;
    const size_t prefix_size = bytes[0] == VEX_2 ? 2 : bytes[0] == VEX_3 ? 3 : 4;
    const unsigned map = bytes[0] == VEX_2 ? 1 : bytes[1] & (bytes[0] == VEX_3 ? 0x1f : 0x07);
    const uint8_t opcode = bytes[prefix_size], modrm = bytes[prefix_size + 1], mode = modrm >> 6;
    if (map < 1 || map > 3)
        return false;
    const bool has_index = mode != 3 && (modrm & 7) == 4;
    const bool has_no_base = mode == 0 && ((has_index ? bytes[prefix_size + 2] : modrm) & 7) == 5;
    const size_t displacement_size = mode == 2 || has_no_base ? 4 : mode == 1;
    const bool has_immediate =
        map == 3 || (map == 1 && opcode && strchr("\x70\x71\x72\x73\xc2\xc4\xc5\xc6", opcode));
    instruction->size = (uint8_t)(prefix_size + 2 + has_index + displacement_size + has_immediate);
    if (is_relative_to_rip(modrm))
        instruction->displacement_offset = (uint8_t)(prefix_size + 2);
    return true;
}

static us_flow flow_of(csh capstone, const cs_insn *decoded, const us_instruction *instruction)
{
    switch (decoded->id) {
    case X86_INS_NOP:
    case X86_INS_INT3:
        return US_FLOW_PADDING;
    case X86_INS_CALL:
        return US_FLOW_CALL;
    case X86_INS_JMP:
        return instruction->target                ? US_FLOW_JUMP
               : instruction->displacement_offset ? US_FLOW_LEAVE
                                                  : US_FLOW_COMPUTED;
    case X86_INS_UD2:
    case X86_INS_HLT:
        return US_FLOW_LEAVE;
    default:
        return instruction->target                                     ? US_FLOW_BRANCH
               : us_capstone.insn_group(capstone, decoded, CS_GRP_RET) ? US_FLOW_LEAVE
                                                                       : US_FLOW_ON;
    }
}

static bool decode(csh capstone, const us_span *span, uintptr_t address, us_instruction *instruction)
{
    *instruction = (us_instruction){.address = address};
    const size_t left = span->end - address,
                 available = left < sizeof instruction->bytes ? left : sizeof instruction->bytes;
    memcpy(instruction->bytes, span->bytes + (address - span->start), available);
    cs_insn *decoded = NULL;
    if (us_capstone.disasm(capstone, instruction->bytes, available, address, 1, &decoded) != 1)
        return decode_vector_layout(instruction) && instruction->size <= available;

    const cs_x86 *detail = &decoded->detail->x86;
    instruction->size = (uint8_t)decoded->size;
    instruction->modrm_offset = detail->encoding.modrm_offset;
    for (size_t i = 0; i < detail->op_count; i++)
        if (detail->operands[i].type == X86_OP_MEM && detail->operands[i].mem.base == X86_REG_RIP)
            instruction->displacement_offset = detail->encoding.disp_offset;
    if (us_capstone.insn_group(capstone, decoded, CS_GRP_BRANCH_RELATIVE))
        instruction->target = (uintptr_t)detail->operands[0].imm;
    instruction->flow = flow_of(capstone, decoded, instruction);
    us_capstone.free(decoded, 1);
    return true;
}

static bool is_count_branch(uint8_t opcode)
{
    return opcode >= FIRST_COUNT_BRANCH && opcode <= LAST_COUNT_BRANCH;
}

/* Tries every byte: decoding a whole library would take a hundred times as long. */
static void find_branches(const us_span *span, uintptr_t low, uintptr_t high, us_branch_visitor visit,
                          void *data)
{
    const uint8_t *const bytes = span->bytes;
    const size_t size = span->end - span->start, first = low - span->start, width = high - low;
    for (size_t at = 0; at + JUMP_SIZE <= size; at++) {
        const size_t target = at + JUMP_SIZE + (size_t)read_int32(bytes + at + 1);
        if (target - first < width &&
            (bytes[at] == CALL || bytes[at] == JUMP ||
             (at > 0 && bytes[at - 1] == TWO_BYTE_OPCODE && (bytes[at] & 0xf0) == NEAR_BRANCHES)))
            visit(span->start + at, span->start + target, data);
    }
    for (size_t at = first > 130 ? first - 130 : 0; at < first + width + 128 && at + 2 <= size; at++) {
        const size_t target = at + 2 + (size_t)(int8_t)bytes[at + 1];
        if (target - first < width &&
            (bytes[at] == SHORT_JUMP || (bytes[at] & 0xf0) == SHORT_BRANCHES || is_count_branch(bytes[at])))
            visit(span->start + at, span->start + target, data);
    }
}

static size_t landing_pad_size(const us_instruction *first)
{
    return memcmp(first->bytes, endbr64, sizeof endbr64) == 0 ? sizeof endbr64 : 0;
}

static void write_relative(us_code *code, const uint8_t *opcode, size_t opcode_size, uintptr_t target)
{
    us_code_append(code, opcode, opcode_size);
    const int32_t distance = (int32_t)us_code_distance(code, sizeof distance, target, 32);
    us_code_append(code, &distance, sizeof distance);
}

static void write_jump(us_code *code, uintptr_t target)
{
    write_relative(code, (const uint8_t[]){JUMP}, 1, target);
}

static void write_relay(us_code *code, const us_instruction *first, uintptr_t slot)
{
    (void)first;
    write_relative(code, (const uint8_t[]){0xff, 0x25}, 2, slot); /* jmp [rip + slot] */
}

static void write_entry(us_code *code, const us_instruction *first)
{
    if (landing_pad_size(first) == 0)
        us_code_append(code, endbr64, sizeof endbr64);
}

/* The displacement counts from the end of the instruction, past any immediate. */
static void write_copy(us_code *code, us_instruction instruction)
{
    if (instruction.displacement_offset) {
        uint8_t *field = instruction.bytes + instruction.displacement_offset;
        const uintptr_t operand = instruction.address + instruction.size + (uintptr_t)read_int32(field);
        const int32_t distance = (int32_t)us_code_distance(code, instruction.size, operand, 32);
        memcpy(field, &distance, sizeof distance);
    }
    us_code_append(code, instruction.bytes, instruction.size);
}

static void write_branch(us_code *code, const us_instruction *instruction, uintptr_t target)
{
    const uint8_t *const end = instruction->bytes + instruction->size;
    const bool is_near = instruction->size >= 6 && end[-6] == TWO_BYTE_OPCODE;
    const bool is_short = instruction->size < 6;
    const uint8_t opcode = is_near ? end[-5] : end[-2];
    if (is_short && is_count_branch(opcode)) { /* these have no long form, so they branch to a jump */
        us_code_append(code, instruction->bytes, instruction->size - 1U);
        us_code_append(code, (const uint8_t[]){2, SHORT_JUMP, JUMP_SIZE}, 3);
        write_jump(code, target);
    } else if (is_near || is_short) {
        write_relative(code, (const uint8_t[]){TWO_BYTE_OPCODE, NEAR_BRANCHES | (opcode & 0x0f)}, 2, target);
    } else {
        code->failure = US_EINSTRUCTION; /* xbegin */
    }
}

/* Pushes the original return address and jumps, so that the callee and unwinders see the real caller. */
static void write_call(us_code *code, us_instruction instruction, uintptr_t target)
{
    const uint64_t return_address = instruction.address + instruction.size;
    const size_t jump_size = instruction.target ? JUMP_SIZE : instruction.size;
    us_code_append(code, (const uint8_t[]){0xff, 0x35, (uint8_t)jump_size, 0, 0, 0}, 6); /* push [rip + n] */
    if (instruction.target) {
        write_jump(code, target);
    } else {
        uint8_t *modrm = &instruction.bytes[instruction.modrm_offset];
        if (instruction.modrm_offset == 0 || (*modrm >> 6 != 3 && (*modrm & 7) == 4 && (modrm[1] & 7) == 4))
            code->failure = US_EINSTRUCTION; /* the push would shift an operand on the stack */
        *modrm = (*modrm & 0xc7) | 4 << 3;   /* call becomes jmp */
        write_copy(code, instruction);
    }
    us_code_append(code, &return_address, sizeof return_address);
}

static void write_moved(us_code *code, const us_instruction *instruction, uintptr_t target)
{
    if (instruction->flow == US_FLOW_JUMP)
        write_jump(code, target);
    else if (instruction->flow == US_FLOW_BRANCH)
        write_branch(code, instruction, target);
    else if (instruction->flow == US_FLOW_CALL)
        write_call(code, *instruction, target);
    else
        write_copy(code, *instruction);
}

const us_architecture us_x86_64 = {
    .capstone_architecture = CS_ARCH_X86,
    .capstone_mode = CS_MODE_64,
    .jump_size = JUMP_SIZE,
    .relay_patch_size = 6,
    .longest_tail = 8,
    .reach = 1U << 30, /* half of a jump's, which leaves the rest for the function's operands */
    .decode = decode,
    .find_branches = find_branches,
    .landing_pad_size = landing_pad_size,
    .write_jump = write_jump,
    .write_relay = write_relay,
    .write_entry = write_entry,
    .write_moved = write_moved,
};
