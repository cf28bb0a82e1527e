#include "hooks/signature.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct scalar {
    const char *spellings; /* each between two commas */
    us_value_kind kind;
    ffi_type *layout;
} scalar;

static const scalar scalars[] = {
    {",void,", US_VALUE_VOID, &ffi_type_void},
    {",bool,", US_VALUE_BOOL, &ffi_type_uint8},
    {",int32_t,int,signed,signed int,pid_t,", US_VALUE_SIGNED, &ffi_type_sint32},
    {",uint32_t,unsigned,unsigned int,mode_t,uid_t,gid_t,socklen_t,", US_VALUE_UNSIGNED, &ffi_type_uint32},
    {",int64_t,long,long int,long long,long long int,ssize_t,off_t,time_t,intptr_t,ptrdiff_t,",
     US_VALUE_SIGNED, &ffi_type_sint64},
    {",uint64_t,size_t,unsigned long,unsigned long int,unsigned long long,uintptr_t,", US_VALUE_UNSIGNED,
     &ffi_type_uint64},
    {",us_function,", US_VALUE_POINTER, &ffi_type_pointer},
    {",float,", US_VALUE_FLOATING, &ffi_type_float},
    {",double,", US_VALUE_FLOATING, &ffi_type_double},
    {",char,", (char)-1 < 0 ? US_VALUE_SIGNED : US_VALUE_UNSIGNED,
     (char)-1 < 0 ? &ffi_type_sint8 : &ffi_type_uint8},
    {",int8_t,signed char,", US_VALUE_SIGNED, &ffi_type_sint8},
    {",uint8_t,unsigned char,", US_VALUE_UNSIGNED, &ffi_type_uint8},
    {",int16_t,short,short int,", US_VALUE_SIGNED, &ffi_type_sint16},
    {",uint16_t,unsigned short,", US_VALUE_UNSIGNED, &ffi_type_uint16},
};

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static const char *without_const(const char *type)
{
    return strncmp(type, "const ", 6) == 0 ? type + 6 : type;
}

bool us_type_matches(const char *left, const char *right)
{
    return strcmp(without_const(left), without_const(right)) == 0;
}

static bool is_listed(const char *list, const char *word)
{
    const size_t length = strlen(word);
    for (const char *found = list; length > 0 && (found = strstr(found, word)); found++)
        if (found > list && found[-1] == ',' && found[length] == ',')
            return true;
    return false;
}

static bool classify(us_parameter *parameter)
{
    const char *type = without_const(parameter->type);
    if (strpbrk(type, "*[") && is_word_character(type[0]))
        type = "us_function";
    else if (strncmp(type, "enum ", 5) == 0)
        type = "int";
    for (size_t i = 0; i < US_COUNT(scalars); i++) {
        if (is_listed(scalars[i].spellings, type)) {
            parameter->kind = scalars[i].kind;
            parameter->layout = scalars[i].layout;
            return true;
        }
    }
    us_engine_fail(US_ESIGNATURE, "the type '%s' is not a pointer or a known number type", parameter->type);
    return false;
}

/* Writes the text in the one spelling that types have. It at most doubles. Returns the end. */
static char *respell(char *out, const char *text, const char *end)
{
    const char *const start = out;
    while (text < end) {
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        if (out > start && is_word_character(out[-1]) && (is_word_character(*text) || strchr("*(", *text)))
            *out++ = ' ';
        const char *word = text++;
        while (is_word_character(*word) && text < end && is_word_character(*text))
            text++;
        const bool is_bool = text - word == 5 && memcmp(word, "_Bool", 5) == 0;
        out = is_bool ? mempcpy(out, "bool", 4) : mempcpy(out, word, (size_t)(text - word));
    }
    *out = '\0';
    return out;
}

/* Cuts the name out of a respelled declaration that ends at `end`, and puts it after the type. */
static char *split_name(us_parameter *parameter, char *type, char *end)
{
    char *name_end = type + strcspn(type, ")["), *name = name_end;
    while (name > type && is_word_character(name[-1]))
        name--;
    char *const copy = end + 1;
    char *const copy_end = mempcpy(copy, name, (size_t)(name_end - name));
    *copy_end = '\0';
    const bool follows_only_a_keyword = (name - type == 6 && strncmp(type, "const ", 6) == 0) ||
                                        (name - type == 5 && strncmp(type, "enum ", 5) == 0);
    if (name == type || follows_only_a_keyword || is_listed(",int,long,short,char,double,const,", copy))
        *copy = '\0';
    else
        memmove(name[-1] == ' ' ? name - 1 : name, name_end, (size_t)(end - name_end) + 1);
    parameter->type = type;
    parameter->name = copy;
    return copy_end + 1;
}

/* The comma or bracket that ends the parameter at `text`, or the end of the string. */
static const char *parameter_end(const char *text)
{
    for (int depth = 0; *text && (depth > 0 || (*text != ',' && *text != ')')); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\n");
}

static bool parse_parameters(us_signature *signature, const char *list, char *strings)
{
    const char *cursor = skip_spaces(list);
    for (bool more = *cursor == '('; more; more = *cursor == ',') {
        const char *const start = cursor + 1;
        cursor = parameter_end(start);
        char *const end = respell(strings, start, cursor);
        if (signature->count == 0 && *cursor == ')' && (!*strings || strcmp(strings, "void") == 0))
            break;
        if (strcmp(strings, "...") == 0) {
            us_engine_fail(US_ESIGNATURE, "'...' cannot be forwarded; name the arguments that it stands for");
            return false;
        }
        us_parameter *parameter = &signature->parameters[signature->count++];
        strings = split_name(parameter, strings, end);
        if (!classify(parameter))
            return false;
        if (parameter->kind == US_VALUE_VOID) {
            us_engine_fail(US_ESIGNATURE, "a parameter cannot be void");
            return false;
        }
    }
    if (*skip_spaces(list) == '(' && *cursor == ')' && !cursor[1 + strspn(cursor + 1, " ;")])
        return true;
    us_engine_fail(US_ESIGNATURE, "'%s' is not a list of parameters in brackets", list);
    return false;
}

/* One allocation holds the signature, its parameters, libffi's list of types, and the strings. */
us_signature *us_signature_parse(const char *result_type, const char *parameters, char **error)
{
    size_t most = 1;
    for (const char *comma = parameters; (comma = strchr(comma, ',')); comma++)
        most++;
    const size_t result_length = strlen(result_type);
    const size_t string_room = 2 * (result_length + strlen(parameters) + most + 1);
    us_signature *signature = us_engine_allocated(
        calloc(1, sizeof *signature + most * (sizeof(us_parameter) + sizeof(ffi_type *)) + string_room));
    ffi_type **layouts = (ffi_type **)&signature->parameters[most];
    char *strings = (char *)&layouts[most];

    signature->result = (us_parameter){.type = strings, .name = ""};
    strings = respell(strings, result_type, result_type + result_length) + 1;
    if (classify(&signature->result) && parse_parameters(signature, parameters, strings)) {
        for (size_t i = 0; i < signature->count; i++)
            layouts[i] = signature->parameters[i].layout;
        if (ffi_prep_cif(&signature->cif, FFI_DEFAULT_ABI, (unsigned)signature->count,
                         signature->result.layout, layouts) == FFI_OK)
            return signature;
        us_engine_fail(US_ESIGNATURE, "libffi cannot call '%s %s'", result_type, parameters);
    }
    free(signature);
    return us_engine_export_error(error);
}

us_signature *us_signature_parse_prototype(const char *prototype, const char **name)
{
    const char *const parameters = strchr(prototype, '(');
    if (!parameters) {
        us_engine_fail(US_ESIGNATURE, "it has no list of parameters");
        return NULL;
    }
    char *const head = us_engine_keep(3 * (size_t)(parameters - prototype) + 2);
    us_parameter function;
    split_name(&function, head, respell(head, prototype, parameters));
    *name = function.name;
    us_signature **kept = us_engine_keep(sizeof *kept);
    return *kept = us_signature_parse(function.type, parameters, NULL);
}

void us_signature_free(us_signature *signature)
{
    free(signature);
}

void us_signature_invoke(const us_signature *signature, us_function function, void **arguments, void *result)
{
    us_value value = {0};
    ffi_call((ffi_cif *)&signature->cif, function, &value, arguments);
    if (result && signature->result.kind != US_VALUE_VOID)
        memcpy(result, &value, signature->result.layout->size);
}

uint64_t us_parameter_widen(const us_parameter *parameter, const void *address)
{
    const bool is_signed = parameter->kind == US_VALUE_SIGNED;
    switch (parameter->layout->size) {
    case 1:
        return is_signed ? (uint64_t) * (const int8_t *)address : *(const uint8_t *)address;
    case 2:
        return is_signed ? (uint64_t) * (const int16_t *)address : *(const uint16_t *)address;
    case 4:
        return is_signed ? (uint64_t) * (const int32_t *)address : *(const uint32_t *)address;
    default:
        return *(const uint64_t *)address;
    }
}

size_t us_signature_count(const us_signature *signature)
{
    return signature->count;
}

const char *us_signature_type(const us_signature *signature, size_t index)
{
    return index < signature->count ? signature->parameters[index].type : NULL;
}

const char *us_signature_name(const us_signature *signature, size_t index)
{
    return index < signature->count ? signature->parameters[index].name : NULL;
}

const char *us_signature_result_type(const us_signature *signature)
{
    return signature->result.type;
}
