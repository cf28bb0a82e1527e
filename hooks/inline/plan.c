/*
 * A patch covers whole instructions, which move to a trampoline. If a branch of the function leads back into
 * them, everything up to that branch moves too, so that the loop runs in the copy. Any other branch into them
 * is a refusal.
 */
#include "hooks/inline/plan.h"

#include <inttypes.h>
#include <stdlib.h>

enum { WATCHED_BYTES = US_MOST_MOVED * US_LONGEST_INSTRUCTION / 2, LONGEST_SWEEP = 1 << 16 };

typedef struct branch {
    uintptr_t source, target;
} branch;

typedef struct planner {
    us_plan *plan;
    const us_architecture *architecture;
    const us_surroundings *surroundings;
    csh capstone;
    uintptr_t patch_end;
    branch *branches; /* all that may lead to the first WATCHED_BYTES */
    size_t branch_count;
} planner;

static bool decode(const planner *work, uintptr_t address, us_instruction *instruction)
{
    const us_span *span = &work->surroundings->span;
    return address >= span->start && address < span->end &&
           work->architecture->decode(work->capstone, span, address, instruction);
}

/* The start of the function that holds `address`, as far as is known; 0 if nothing is. */
static uintptr_t function_of(const planner *work, uintptr_t address)
{
    const uintptr_t known = work->surroundings->function_before(work->surroundings, address);
    return address >= work->plan->start && known < work->plan->start ? work->plan->start : known;
}

static bool falls_through(const us_instruction *instruction)
{
    return instruction->flow == US_FLOW_ON || instruction->flow == US_FLOW_PADDING ||
           instruction->flow == US_FLOW_BRANCH;
}

static size_t index_of(const us_plan *plan, uintptr_t address)
{
    size_t index = 0;
    while (index < plan->count && plan->moved[index].address != address)
        index++;
    return index;
}

static bool is_target_of_moved(const us_plan *plan, uintptr_t address)
{
    for (size_t i = 0; i < plan->count; i++)
        if (plan->moved[i].target == address)
            return true;
    return false;
}

static int move_next(planner *work)
{
    us_plan *plan = work->plan;
    if (plan->count > 0 && plan->moved[plan->count - 1].flow == US_FLOW_CALL)
        return us_engine_fail(US_EINSTRUCTION, "a call would return into the instructions that have to move");
    if (plan->count == US_MOST_MOVED ||
        plan->moved_end - plan->start > WATCHED_BYTES - US_LONGEST_INSTRUCTION)
        return us_engine_fail(US_EINSTRUCTION, "too many instructions would have to move");
    if (!decode(work, plan->moved_end, &plan->moved[plan->count]))
        return us_engine_fail(US_EINSTRUCTION, "the instruction at +%" PRIuPTR " cannot be decoded",
                              plan->moved_end - plan->start);
    plan->moved_end += plan->moved[plan->count++].size;
    return 0;
}

static int refuse_as_too_short(const planner *work)
{
    return us_engine_fail(US_ETOO_SHORT,
                          "it is shorter than the %zu-byte patch, and other code follows at once",
                          work->plan->patch_size);
}

static int cover_patch(planner *work)
{
    us_plan *plan = work->plan;
    int status = move_next(work);
    plan->patch_start = plan->start + work->architecture->landing_pad_size(&plan->moved[0]);
    work->patch_end = plan->patch_start + plan->patch_size;
    if (status == 0 && function_of(work, work->patch_end - 1) != plan->start)
        return refuse_as_too_short(work);
    bool reachable = true;
    while (status == 0 && plan->moved_end < work->patch_end) {
        const us_instruction *last = &plan->moved[plan->count - 1];
        reachable = (reachable && falls_through(last)) || is_target_of_moved(plan, plan->moved_end);
        status = move_next(work);
        if (status == 0 && !reachable && last[1].flow != US_FLOW_PADDING)
            return refuse_as_too_short(work);
    }
    return status;
}

static void note_branch(uintptr_t source, uintptr_t target, void *data)
{
    planner *work = data;
    work->branches =
        us_engine_allocated(realloc(work->branches, (work->branch_count + 1) * sizeof *work->branches));
    work->branches[work->branch_count++] = (branch){source, target};
}

/* Decodes from the start of the function up to the instruction that holds `address`. */
static bool instruction_holding(const planner *work, uintptr_t address, us_instruction *instruction)
{
    uintptr_t cursor = function_of(work, address);
    if (address - cursor > LONGEST_SWEEP)
        return false;
    for (; decode(work, cursor, instruction); cursor += instruction->size)
        if (address < cursor + instruction->size)
            return true;
    return false;
}

/* A jump table could lead into the old copy of a loop, and from there into the patch. */
static bool may_have_computed_jump(const planner *work)
{
    const uintptr_t start = work->plan->start;
    us_instruction instruction;
    for (uintptr_t cursor = start;
         cursor < work->surroundings->span.end && function_of(work, cursor) == start;
         cursor += instruction.size)
        if (cursor - start > LONGEST_SWEEP || !decode(work, cursor, &instruction) ||
            instruction.flow == US_FLOW_COMPUTED)
            return true;
    return false;
}

static int settle_branch(planner *work, branch candidate, uintptr_t closed_end)
{
    us_plan *plan = work->plan;
    if (candidate.target >= closed_end ||
        (candidate.source >= plan->start && candidate.source < plan->moved_end))
        return 0;
    const bool is_own = function_of(work, candidate.source) == plan->start;
    if (candidate.target == plan->start && !is_own)
        return 0; /* a call, or a tail call */
    us_instruction instruction;
    const bool decoded = instruction_holding(work, candidate.source, &instruction);
    if (decoded && instruction.target != candidate.target)
        return 0; /* bytes that only look like a branch */
    if (decoded && instruction.flow == US_FLOW_CALL && candidate.target == plan->start)
        return 0; /* recursion */
    if (!is_own || !decoded)
        return us_engine_fail(
            US_EBRANCH_INTO, "a branch from %s lands at +%" PRIuPTR ", in the instructions that have to move",
            is_own ? "further on" : "another function", candidate.target - plan->start);
    int status = may_have_computed_jump(work)
                     ? us_engine_fail(US_EINSTRUCTION, "the function may have a jump table")
                     : 0;
    while (status == 0 && plan->moved_end <= candidate.source)
        status = move_next(work);
    return status == 0
               ? 0
               : us_engine_fail(US_EBRANCH_INTO, "a loop leads back to +%" PRIuPTR " and cannot move: %s",
                                candidate.target - plan->start, us_hook_error());
}

static int settle_branches(planner *work)
{
    us_plan *plan = work->plan;

    for (uintptr_t settled_end = 0; settled_end != plan->moved_end;) {
        settled_end = plan->moved_end;
        for (size_t i = 0; i < work->branch_count; i++) {
            const int status = settle_branch(work, work->branches[i], settled_end);
            if (status != 0)
                return status;
        }
    }
    for (size_t i = 0; i < plan->count; i++) {
        const uintptr_t target = plan->moved[i].target;
        if (target > plan->start && target < plan->moved_end && index_of(plan, target) == plan->count)
            return us_engine_fail(US_EBRANCH_INTO, "a branch lands inside the instruction at +%" PRIuPTR,
                                  target - plan->start);
    }
    return 0;
}

/* If a few plain instructions lead on to a return, they move too, which saves the jump back. */
static void move_short_tail(planner *work)
{
    us_plan *plan = work->plan;
    const size_t longest = plan->count + work->architecture->longest_tail;
    if (!falls_through(&plan->moved[plan->count - 1]) || longest > US_MOST_MOVED)
        return;
    uintptr_t end = plan->moved_end;
    for (size_t count = plan->count; count < longest;) {
        us_instruction *next = &plan->moved[count++];
        if (function_of(work, end) != plan->start || !decode(work, end, next) || next->displacement_offset)
            return;
        end += next->size;
        if (next->flow == US_FLOW_LEAVE) {
            plan->count = count;
            plan->moved_end = end;
        }
        if (next->flow != US_FLOW_ON)
            return;
    }
}

static int try_patch(planner *work, uintptr_t function, size_t patch_size)
{
    *work->plan = (us_plan){.start = function, .moved_end = function, .patch_size = patch_size};
    const int status = cover_patch(work);
    return status == 0 ? settle_branches(work) : status;
}

int us_plan_make(us_plan *plan, const us_architecture *architecture, const us_surroundings *surroundings,
                 uintptr_t function)
{
    planner work = {.plan = plan, .architecture = architecture, .surroundings = surroundings};
    if (us_capstone_open(architecture->capstone_architecture, architecture->capstone_mode, &work.capstone) !=
        0)
        return US_ESYSTEM;
    us_capstone.option(work.capstone, CS_OPT_DETAIL, CS_OPT_ON);
    architecture->find_branches(&surroundings->span, function, function + WATCHED_BYTES, note_branch, &work);
    int status = 0;
    if (architecture->relay_patch_size == 0 ||
        try_patch(&work, function, architecture->relay_patch_size) != 0)
        status = try_patch(&work, function, architecture->jump_size);
    if (status == 0)
        move_short_tail(&work);
    free(work.branches);
    us_capstone.close(&work.capstone);
    return status;
}

void us_plan_write_trampoline(us_plan *plan, const us_architecture *architecture, us_code *code)
{
    /* The first pass learns where each copy lies, for the branches that lead forward. */
    for (int pass = 0; pass < 2; pass++) {
        code->size = 0;
        architecture->write_entry(code, &plan->moved[0]);
        for (size_t i = 0; i < plan->count; i++) {
            const us_instruction *instruction = &plan->moved[i];
            const size_t inner = index_of(plan, instruction->target);
            const bool stays_inside = inner < plan->count && instruction->flow != US_FLOW_CALL;
            plan->copy_offsets[i] = (uint16_t)code->size;
            architecture->write_moved(code, instruction,
                                      stays_inside ? code->address + plan->copy_offsets[inner]
                                                   : instruction->target);
        }
        if (falls_through(&plan->moved[plan->count - 1]))
            architecture->write_jump(code, plan->moved_end);
    }
}
