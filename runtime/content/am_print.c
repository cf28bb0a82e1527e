/* An intent as arguments of `am`, and as a command to paste. */
#include "content/am_options.h"
#include "content/intent.h"
#include "content/json.h"
#include "content/value.h"

static void add_option(us_strings *words, const char *name, const char *value)
{
    if (!value)
        return;
    US_PUSH(*words, us_strdup(name));
    US_PUSH(*words, us_strdup(value));
}

static void add_new_option(us_strings *words, const char *name, char *value)
{
    add_option(words, name, value);
    us_free(value);
}

static const char *extra_option(const us_profile *profile, int32_t type)
{
    for (const us_am_option *option = us_am_options; option->name; option++) {
        if (option->role == US_AM_EXTRA && option->detail == (uint32_t)type &&
            us_profile_within(profile, option->levels))
            return option->name;
    }
    return NULL;
}

static char *extra_word(const us_value *value)
{
    if (value->type == US_VALUE_COMPONENT)
        return us_component_name_flatten_short(value->object);
    if (!us_value_item_type(value->type))
        return us_value_to_string(value);
    us_text text = {0};
    for (size_t i = 0; i < value->count; i++) {
        const us_value item = us_value_item(value, i);
        char *printed = us_value_to_string(&item);
        us_text_printf(&text, "%s%s", i ? "," : "", printed);
        us_free(printed);
    }
    if (!value->count)
        us_text_add_char(&text, ',');
    return us_text_take(&text);
}

static void add_options(const us_profile *profile, us_strings *words, const us_intent *intent)
{
    add_option(words, "-a", intent->action);
    US_EACH(category, intent->categories)
        add_option(words, "-c", *category);
    add_option(words, "-d", us_uri_string(intent->data));
    add_option(words, "-t", intent->type);
    add_option(words, "-i", intent->identifier);
    add_option(words, "-p", intent->package);
    if (intent->component)
        add_new_option(words, "-n", us_component_name_flatten_short(intent->component));
    /* Older levels read the top bit only from a negative number. */
    if (intent->flags)
        add_new_option(words, "-f",
                       intent->flags > INT32_MAX ? us_format("%d", (int32_t)intent->flags)
                                                 : us_format("0x%x", intent->flags));
    for (size_t i = 0; i < us_bundle_size(intent->extras); i++) {
        const us_value *value = us_bundle_value_at(intent->extras, i);
        const char *option = extra_option(profile, value->type);
        if (option)
            add_option(words, option, us_bundle_key_at(intent->extras, i));
        if (option && value->type != US_VALUE_NULL)
            US_PUSH(*words, extra_word(value));
    }
}

/* An intent URI with all that options cannot spell. */
static char *remainder_uri(const us_profile *profile, const us_intent *intent)
{
    us_intent rest = {.action = US_ACTION_VIEW,
                      .extended_flags = intent->extended_flags,
                      .selector = intent->selector,
                      .has_source_bounds = intent->has_source_bounds};
    memcpy(rest.source_bounds, intent->source_bounds, sizeof rest.source_bounds);
    for (size_t i = 0; i < us_bundle_size(intent->extras); i++) {
        const us_value *value = us_bundle_value_at(intent->extras, i);
        if (!extra_option(profile, value->type))
            us_bundle_put_value(us_intent_edit_extras(&rest), us_bundle_key_at(intent->extras, i),
                                us_value_copy(value));
    }
    char *uri = us_intent_to_uri(&rest);
    us_bundle_free(rest.extras);
    if (!strchr(uri, '#'))
        us_set_string(&uri, "intent:#Intent;end");
    return uri;
}

static bool spells(const us_profile *profile, us_strings *words, const us_intent *intent)
{
    US_EACH(word, *words) {
        if (strstr(*word, "\xc0\x80")) /* no command line holds U+0000 */
            return false;
    }
    US_PUSH(*words, NULL);
    us_intent *again = us_intent_parse_args_on(profile, (const char *const *)words->items, NULL, NULL);
    words->count--;
    if (!again)
        return false;
    json_t *wanted = us_intent_to_json(intent);
    json_t *got = us_intent_to_json(again);
    const bool same = json_equal(wanted, got);
    json_decref(wanted);
    json_decref(got);
    us_intent_free(again);
    return same;
}

bool us_intent_to_args(const us_profile *profile, const us_intent *intent, us_strings *words)
{
    us_strings plain = {0};
    us_strings with_uri = {0};
    add_options(profile, &plain, intent);
    if (intent->selector) {
        US_PUSH(plain, us_strdup("--selector"));
        add_options(profile, &plain, intent->selector);
    }
    const us_strings *chosen = &plain;
    bool exact = spells(profile, &plain, intent);
    if (!exact) {
        add_options(profile, &with_uri, intent);
        US_PUSH(with_uri, remainder_uri(profile, intent));
        exact = spells(profile, &with_uri, intent);
        chosen = exact ? &with_uri : &plain;
    }
    US_EACH(word, *chosen)
        US_PUSH(*words, us_strdup(*word));
    us_strings_free(&plain);
    us_strings_free(&with_uri);
    return exact;
}

/* Double quotes around the device's single ones read best, where the host's shell leaves their inside alone.
 */
static void add_twice_quoted(us_text *command, const char *word)
{
    us_text once = {0};
    us_text_add_shell_word(&once, word);
    if (once.bytes[0] == '\'' && !strpbrk(once.bytes, "\"$`\\!"))
        us_text_printf(command, "\"%s\"", once.bytes);
    else if (strchr(word, '\'') && !strpbrk(word, "\"$`\\!"))
        us_text_printf(command, "\"\\\"%s\\\"\"", word);
    else
        us_text_add_shell_word(command, once.bytes);
    us_text_free(&once);
}

char *us_intent_to_adb(const us_profile *profile, const us_intent *intent, const char *verb)
{
    us_strings words = {0};
    us_intent_to_args(profile, intent, &words);
    us_text command = {0};
    us_text_printf(&command, "adb shell %s", verb);
    US_EACH(word, words) {
        us_text_add_char(&command, ' ');
        add_twice_quoted(&command, *word);
    }
    us_strings_free(&words);
    return us_text_take(&command);
}
