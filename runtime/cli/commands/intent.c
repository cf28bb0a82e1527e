#include "content/intent.h"
#include "cli/batch.h"
#include "cli/intent_words.h"
#include "content/json.h"
#include "content/json_fields.h"

#include <stdio.h>

static bool answer(const json_t *request, void *data, us_text *reply, us_exception **error)
{
    const us_profile *profile = data;
    us_intent *intent = us_intent_from_request(profile, request, error);
    if (!intent)
        return false;
    us_text_add_new_json(reply, us_intent_spellings(profile, intent));
    us_intent_free(intent);
    return true;
}

static void print_row(const char *label, const json_t *value)
{
    char *content =
        json_is_string(value) ? us_json_to_string(value) : json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    us_text row = {0};
    us_text_add_printable(&row, content);
    printf("%-9s %s\n", label, us_text_string(&row));
    us_text_free(&row);
    us_free(content);
}

static void print_rows(json_t *spellings)
{
    static const char *const keys[] = {"toString", "toUri", "adb"};
    for (size_t i = 0; i < US_COUNT(keys); i++)
        print_row(keys[i], json_object_get(spellings, keys[i]));
    print_row("json", json_object_get(spellings, "intent"));
    const char *part;
    const json_t *value;
    json_object_foreach(json_object_get(spellings, "uri"), part, value) {
        if (json_integer_value(value) != -1)
            print_row(part, value);
    }
    json_decref(spellings);
}

static int show(const us_profile *profile, us_intent_words *words, us_arguments *arguments, bool json)
{
    us_intent *intent = us_intent_words_parse(profile, words, arguments);
    if (!intent)
        return US_EXIT_USAGE;
    json_t *spellings = us_intent_spellings(profile, intent);
    if (json_object_get(spellings, "adbIncomplete"))
        us_cli_warn("am cannot spell all of this intent");
    (json ? us_cli_print_json_line : print_rows)(spellings);
    us_intent_free(intent);
    return US_EXIT_OK;
}

static int intent_main(us_arguments *arguments)
{
    const us_profile *profile = us_profile_find(US_DEFAULT_API);
    us_intent_words words = {0};
    bool json = false;
    bool batch = false;
    while (us_arguments_next(arguments)) {
        json |= us_arguments_at(arguments, "--json");
        batch |= us_arguments_at(arguments, "--batch");
        if (us_arguments_at(arguments, "--api"))
            profile = us_arguments_profile(arguments, arguments->value);
        else if (!arguments->option)
            us_intent_words_take(&words, arguments);
    }
    if (batch && words.words.count)
        us_arguments_fail(arguments, "--batch reads its intents from standard input, so '%s' has no place",
                          words.words.items[0]);
    const int status = arguments->failed ? US_EXIT_USAGE
                       : batch           ? us_cli_batch(answer, (void *)profile)
                                         : show(profile, &words, arguments, json);
    US_VECTOR_FREE(words.words);
    return status;
}

const us_command us_intent_command = {
    .name = "intent",
    .usage = "[options] INTENT",
    .summary = "print an intent in each of its spellings",
    .example = "understudy intent -a android.intent.action.VIEW -d https://example.com/a --ei page 2",
    .options = (const us_option[]){{US_OPTION_API}, {US_OPTION_JSON}, {US_OPTION_BATCH}, {0}},
    .takes_intent = true,
    .run = intent_main,
};
