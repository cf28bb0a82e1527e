/* Intent.parseCommandArgs: the intent arguments of `am`. */
#include "content/am_options.h"
#include "content/intent.h"
#include "content/java.h"
#include "content/value.h"

#include <ctype.h>

typedef struct parser {
    const us_profile *profile;
    const char *const *words;
    const char *attached; /* the rest of a word such as -aVIEW */
    us_intent *intent, *selector;
    const char *data, *type; /* a selector inherits them */
    bool supplied;
    us_exception **error;
} parser;

static const char *next_value(parser *state)
{
    const char *value = state->attached;
    state->attached = NULL;
    if (!value && *state->words)
        value = *state->words++;
    if (!value)
        us_fail(state->error, US_ILLEGAL_ARGUMENT, "Argument expected after \"%s\"", state->words[-1]);
    return value;
}

static bool read_boolean(const parser *state, const char *text, us_value *value)
{
    char *lower = us_strdup(text);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    int64_t number = us_streq(lower, "true") || us_streq(lower, "t");
    const bool read = number || us_streq(lower, "false") || us_streq(lower, "f") ||
                      us_java_decode_int(lower, state->profile->decodes_unsigned_hex, &number, NULL) ||
                      us_fail(state->error, US_ILLEGAL_ARGUMENT, "Invalid boolean value: %s", lower);
    us_free(lower);
    *value = (us_value){.type = US_VALUE_BOOLEAN, .integer = number != 0};
    return read;
}

static bool read_single(const parser *state, us_value_type type, const char *text, us_value *value)
{
    if (type == US_VALUE_BOOLEAN)
        return read_boolean(state, text, value);
    if (type != US_VALUE_INT)
        return us_value_parse(state->profile, value, type, text, state->error);
    *value = (us_value){.type = type};
    return us_java_decode_int(text, state->profile->decodes_unsigned_hex, &value->integer, state->error);
}

static bool read_items(const parser *state, int32_t type, const char *text, us_value *items)
{
    const us_value_type item_type = us_value_item_type(type);
    us_strings pieces = us_java_split(text, ',', item_type == US_VALUE_STRING);
    bool read = true;
    *items = us_value_of_items(type, NULL, 0);
    for (size_t i = 0; read && i < pieces.count; i++) {
        us_value item;
        read = read_single(state, item_type, pieces.items[i], &item);
        us_value_append(items, &item);
        us_value_release(&item);
    }
    us_strings_free(&pieces);
    return read;
}

static bool read_extra(parser *state, us_intent *intent, int32_t type, const char *key)
{
    const char *text = type == US_VALUE_NULL ? "" : next_value(state);
    if (!text)
        return false;
    us_value value;
    const bool read = us_value_item_type(type) ? read_items(state, type, text, &value)
                                               : read_single(state, (us_value_type)type, text, &value);
    if (read)
        us_bundle_put_value(us_intent_edit_extras(intent), key, value);
    else
        us_value_release(&value);
    return read;
}

static us_intent *current(const parser *state)
{
    return state->selector ? state->selector : state->intent;
}

static void settle_data(const parser *state)
{
    us_intent_set_type(current(state), state->type);
    current(state)->data = us_uri_parse_on(state->profile, state->data);
}

static bool read_valued_option(parser *state, const us_am_option *option, const char *value)
{
    us_intent *intent = current(state);
    int64_t flags = 0;
    switch (option->role) {
    case US_AM_ACTION:
        us_intent_set_action(intent, value);
        return true;
    case US_AM_DATA:
        state->data = value;
        return true;
    case US_AM_TYPE:
        state->type = value;
        return true;
    case US_AM_IDENTIFIER:
        us_intent_set_identifier(intent, value);
        return true;
    case US_AM_CATEGORY:
        us_intent_add_category(intent, value);
        return true;
    case US_AM_PACKAGE:
        us_set_string(&intent->package, value);
        return true;
    case US_AM_COMPONENT:
        us_intent_take_component(intent, us_component_name_parse(value));
        return intent->component ||
               us_fail(state->error, US_ILLEGAL_ARGUMENT, "Bad component name: %s", value);
    case US_AM_FLAGS:
        if (!us_java_decode_int(value, state->profile->decodes_unsigned_hex, &flags, state->error))
            return false;
        intent->flags = (uint32_t)flags;
        return true;
    default:
        return read_extra(state, intent, (int32_t)option->detail, value);
    }
}

static bool read_intent_option(parser *state, const us_am_option *option)
{
    state->supplied |= option->suffices;
    if (option->role == US_AM_FLAG) {
        current(state)->flags |= option->detail;
        return true;
    }
    if (option->role == US_AM_SELECTOR) {
        settle_data(state);
        us_intent_free(state->selector);
        state->selector = us_intent_new(NULL);
        return true;
    }
    const char *value = next_value(state);
    return value && read_valued_option(state, option, value);
}

static bool read_own_option(parser *state, const char *name, const us_intent_option *own)
{
    while (own && own->name && !us_streq(own->name, name))
        own++;
    if (!own || !own->name)
        return us_fail(state->error, US_ILLEGAL_ARGUMENT, "Unknown option: %s", name);
    if (own->given)
        *own->given = true;
    if (own->value)
        *own->value = next_value(state);
    if (state->attached)
        return us_fail(state->error, US_ILLEGAL_ARGUMENT, "No argument expected after \"%s\"",
                       state->words[-1]);
    return !own->value || *own->value;
}

static bool read_options(parser *state, const us_intent_option *own)
{
    while (us_starts_with(*state->words, "-")) {
        const char *word = *state->words++;
        if (us_streq(word, "--"))
            break;
        const char short_name[] = {'-', word[1], '\0'};
        state->attached = word[1] && word[1] != '-' && word[2] ? word + 2 : NULL;
        const char *name = state->attached ? short_name : word;
        const us_am_option *option = us_am_option_named(name);
        const bool known = option && us_profile_within(state->profile, option->levels);
        if (!(known ? read_intent_option(state, option) : read_own_option(state, name, own)))
            return false;
    }
    settle_data(state);
    us_intent *selector = state->selector;
    state->selector = NULL;
    return us_intent_take_selector(state->intent, selector, state->error);
}

#define TAKE(field) \
    do { \
        const __typeof__(intent->field) replaced = intent->field; \
        intent->field = operand->field; \
        operand->field = replaced; \
    } while (0)

/* The operand fills what the options left unset. What it loses in exchange is freed with it. */
static void fill_in(us_intent *intent, us_intent *operand)
{
    if (!intent->action && !intent->categories.count)
        TAKE(categories);
    if (!intent->action)
        TAKE(action);
    if (!intent->data && !intent->type) {
        TAKE(data);
        TAKE(type);
    }
    if (!intent->identifier)
        TAKE(identifier);
    if (!intent->package && !intent->selector)
        TAKE(package);
    if (operand->selector && !intent->package)
        TAKE(selector);
    if (operand->component)
        TAKE(component);
    if (operand->extras) {
        us_bundle_put_all(operand->extras, intent->extras);
        TAKE(extras);
    }
    intent->flags |= operand->flags;
    intent->extended_flags = operand->extended_flags;
    intent->has_source_bounds = operand->has_source_bounds;
    memcpy(intent->source_bounds, operand->source_bounds, sizeof intent->source_bounds);
}

static us_intent *read_operand(const parser *state, const char *word)
{
    if (word && strchr(word, ':'))
        return us_intent_parse_uri_on(state->profile, word, true, state->error);
    us_intent *launch = us_intent_new(US_ACTION_MAIN);
    us_intent_add_category(launch, US_CATEGORY_LAUNCHER);
    if (word && strchr(word, '/'))
        launch->component = us_component_name_parse(word);
    else
        launch->package = us_strdup(word);
    return launch;
}

static bool read_intent(parser *state, const us_intent_option *own)
{
    if (!read_options(state, own))
        return false;
    if (!*state->words && !state->intent->selector)
        return state->supplied || us_fail(state->error, US_ILLEGAL_ARGUMENT, "No intent supplied");
    us_intent *operand = read_operand(state, *state->words);
    if (!operand)
        return false;
    fill_in(state->intent, operand);
    us_intent_free(operand);
    return true;
}

us_intent *us_intent_parse_args_on(const us_profile *profile, const char *const *words,
                                   const us_intent_option *options, us_exception **error)
{
    parser state = {.profile = profile, .words = words, .intent = us_intent_new(NULL), .error = error};
    if (read_intent(&state, options))
        return state.intent;
    us_intent_free(state.intent);
    us_intent_free(state.selector);
    return NULL;
}
