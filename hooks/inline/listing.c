/* What a hook would do to a function, as text. */
#include "hooks/inline/architecture.h"
#include "hooks/inline/site.h"

#include <inttypes.h>
#include <stdio.h>

static void write_listing(FILE *out, csh capstone, const char *title, const uint8_t *bytes, size_t size,
                          uint64_t address)
{
    fprintf(out, "\n%s\n", title);
    cs_insn *instruction = us_engine_allocated(us_capstone.malloc(capstone));
    while (us_capstone.disasm_iter(capstone, &bytes, &size, &address, instruction)) {
        fprintf(out, "  %012" PRIx64 " ", instruction->address);
        for (size_t i = 0; i < instruction->size || i < 8; i++)
            fprintf(out, i < instruction->size ? " %02x" : "   ",
                    instruction->bytes[i % sizeof instruction->bytes]);
        fprintf(out, "  %s%s%s\n", instruction->mnemonic, instruction->op_str[0] ? " " : "",
                instruction->op_str);
    }
    us_capstone.free(instruction, 1);
}

char *us_function_disassemble(us_function target, char **error)
{
    us_site *site = NULL;
    us_engine_lock();
    const int status = us_site_prepare(target, &site);
    us_engine_unlock();
    csh capstone = 0;
    if (status != 0 ||
        us_capstone_open(US_NATIVE.capstone_architecture, US_NATIVE.capstone_mode, &capstone) != 0)
        return us_engine_export_error(error);
    us_capstone.option(capstone, CS_OPT_SKIPDATA, CS_OPT_ON);

    char *text = NULL;
    size_t length = 0;
    FILE *out = us_engine_allocated(open_memstream(&text, &length));
    fprintf(out, "%s: %zu bytes move\n", site->point.name, site->moved_size);
    write_listing(out, capstone, "original", site->moved_bytes, site->moved_size, site->function);
    write_listing(out, capstone, "patch, which leads to the first hook", site->patch, site->patch_size,
                  site->patch_start);
    if (site->relay_size > 0)
        write_listing(out, capstone, "relay", (const uint8_t *)site->relay, site->relay_size, site->relay);
    write_listing(out, capstone, "trampoline, which the last hook calls", (const uint8_t *)site->trampoline,
                  site->trampoline_size, site->trampoline);
    fclose(out);
    us_capstone.close(&capstone);
    return text;
}
