/* Arguments and results as text. */
#include "hooks/closure.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct printer {
    const char *type;
    char *(*print)(const void *pointer);
    const struct printer *next;
} printer;

static const printer *printers;

void us_printer_register(const char *pointer_type, char *(*print)(const void *pointer))
{
    printer *entry = us_engine_keep(sizeof *entry);
    us_engine_lock();
    *entry = (printer){us_engine_keep_text(pointer_type), print, printers};
    US_PUBLISH(printers, entry);
    us_engine_unlock();
}

static void write_quoted(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fprintf(out, "\\%c", *text);
        else if (*text == '\n')
            fputs("\\n", out);
        else if ((unsigned char)*text < ' ' || *text == '\x7f')
            fprintf(out, "\\x%02x", (unsigned)*text);
        else
            fputc(*text, out);
    }
    fputc('"', out);
}

/* A type without a printer is shown by name: an address would differ from run to run. */
static void write_pointer(FILE *out, const char *type, const void *pointer)
{
    if (!pointer) {
        fputs("null", out);
        return;
    }
    const printer *entry = US_CURRENT(printers);
    while (entry && !us_type_matches(entry->type, type))
        entry = entry->next;
    if (entry) {
        char *text = entry->print(pointer);
        fputs(text ? text : "null", out);
        free(text);
    } else if (strcmp(type, "const char *") == 0) { /* a plain char * may be a buffer yet to be filled */
        write_quoted(out, pointer);
    } else {
        fprintf(out, "<%s>", type);
    }
}

static void write_value(FILE *out, const us_parameter *parameter, const void *address)
{
    switch (parameter->kind) {
    case US_VALUE_VOID:
        break;
    case US_VALUE_BOOL:
        fputs(us_parameter_widen(parameter, address) ? "true" : "false", out);
        break;
    case US_VALUE_SIGNED:
        fprintf(out, "%" PRId64, (int64_t)us_parameter_widen(parameter, address));
        break;
    case US_VALUE_UNSIGNED:
        fprintf(out, "%" PRIu64, us_parameter_widen(parameter, address));
        break;
    case US_VALUE_FLOATING:
        fprintf(out, "%g",
                parameter->layout == &ffi_type_float ? *(const float *)address : *(const double *)address);
        break;
    case US_VALUE_POINTER:
        write_pointer(out, parameter->type, *(const void *const *)address);
        break;
    }
}

static char *values_text(const us_parameter *parameters, void *const *addresses, size_t count, bool named)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = us_engine_allocated(open_memstream(&text, &length));
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            fputs(", ", out);
        if (named && *parameters[i].name)
            fprintf(out, "%s=", parameters[i].name);
        write_value(out, &parameters[i], addresses[i]);
    }
    fclose(out);
    return us_engine_allocated(text);
}

char *us_call_argument_text(const us_call *call, size_t index)
{
    const us_signature *signature = call->closure->signature;
    return index < signature->count
               ? values_text(&signature->parameters[index], &call->arguments[index], 1, false)
               : NULL;
}

char *us_call_arguments_text(const us_call *call)
{
    const us_signature *signature = call->closure->signature;
    return values_text(signature->parameters, call->arguments, signature->count, true);
}

char *us_call_result_text(const us_call *call)
{
    const us_parameter *declared = &call->closure->signature->result;
    void *const address = (void *)&call->result;
    return declared->kind == US_VALUE_VOID ? NULL : values_text(declared, &address, 1, false);
}
