#include "base/file.h"
#include "cli/batch.h"
#include "cli/intent_words.h"
#include "cli/packages.h"
#include "resolve/answer.h"
#include "resolve/links.h"

#include <stdio.h>
#include <unistd.h>

typedef struct session {
    const us_profile *profile;
    us_cli_packages packages;
    us_intent_words intent;
    us_question question;
    us_names verified;
    uint32_t install_flags;
    bool json, batch;
    us_world *world;
} session;

/* So that `--install *.apk` works. A bare folder name could be a package's name, and is left to the intent.
 */
static bool is_further_package(const char *word)
{
    static const char *const endings[] = {".apk", ".apks", ".xapk", ".aab", ".xml"};
    if (!word || word[0] == '-')
        return false;
    /* A file that is missing must be reported, and not taken for the intent. */
    for (size_t i = 0; i < US_COUNT(endings); i++) {
        if (us_ends_with(word, endings[i]) && !strchr(word, ':'))
            return true;
    }
    return us_is_file(word) || (us_is_folder(word) && strchr(word, '/'));
}

static void read_option(session *state, us_arguments *arguments)
{
    state->json |= us_arguments_at(arguments, "--json");
    state->batch |= us_arguments_at(arguments, "--batch");
    state->question.no_default |= us_arguments_at(arguments, "--no-default");
    if (us_arguments_at(arguments, "--api")) {
        state->profile = us_arguments_profile(arguments, arguments->value);
    } else if (us_arguments_at(arguments, "--kind")) {
        state->question.kind = arguments->value;
    } else if (us_arguments_at(arguments, "--from")) {
        state->question.from = arguments->value;
    } else if (us_arguments_at(arguments, "--explain")) {
        state->question.explain = true;
        state->question.explained = arguments->value;
    } else if (us_arguments_at(arguments, "--verified")) {
        US_PUSH(state->verified, arguments->value);
    } else if (us_arguments_at(arguments, "--grant-all")) {
        state->install_flags |= US_INSTALL_GRANT_ALL;
    } else if (us_cli_packages_option(&state->packages, arguments)) {
        while (us_arguments_at(arguments, "--install") && is_further_package(*arguments->words))
            us_cli_packages_add(&state->packages, *arguments->words++, false);
    }
}

static bool install(session *state, const us_package *package)
{
    us_exception *error = NULL;
    us_installed *installed = us_world_install(state->world, package, state->install_flags, &error);
    if (installed) {
        installed->stopped = false;
        return true;
    }
    const bool too_old = us_exception_is(error, "INSTALL_FAILED_DEPRECATED_SDK_VERSION");
    us_cli_error("%s: Failure [%s]%s", package->code_path, us_exception_text(error),
                 too_old ? "; try an older --api" : "");
    us_exception_free(error);
    return false;
}

static bool verify(us_world *world, const char *name)
{
    us_installed *installed = us_world_find(world, name);
    if (!installed) {
        char *message = us_world_missing_package(world, name);
        us_cli_error("--verified: %s", message);
        us_free(message);
    } else if (!us_world_verify_links(world, installed)) {
        us_cli_warn("%s asks for no verification: that needs android:autoVerify on a filter with VIEW, "
                    "BROWSABLE, DEFAULT, a host, and only web schemes",
                    name);
    }
    return installed;
}

static bool build_world(session *state)
{
    state->packages.without_classes = state->packages.without_themes = true;
    if (!us_cli_packages_load(&state->packages, state->profile))
        return false;
    state->world = us_world_new(state->profile);
    US_EACH(package, state->packages.installed) {
        if (!install(state, *package))
            return false;
    }
    US_EACH(name, state->verified) {
        if (!verify(state->world, *name))
            return false;
    }
    return true;
}

static bool answer_request(const json_t *request, void *data, us_text *reply, us_exception **error)
{
    const session *state = data;
    return us_world_answer_request(state->world, &state->question, request, reply, error);
}

static int answer_batch(session *state)
{
    us_exception *error = NULL;
    return us_question_check(state->world, &state->question, &error) ? us_cli_batch(answer_request, state)
                                                                     : us_cli_refuse(error);
}

static int answer_one(const session *state, const us_intent *intent)
{
    us_exception *error = NULL;
    us_answer answer;
    if (!us_world_answer(state->world, &state->question, intent, &answer, &error))
        return us_cli_refuse(error);
    us_text text = {0};
    if (state->json)
        us_text_add_answer_json(&text, &answer);
    else
        us_text_add_answer(&text, &answer, us_cli_colour(STDOUT_FILENO));
    printf("%s%s", text.bytes, state->json ? "\n" : "");
    us_text_free(&text);
    const us_outcome outcome = answer.resolution.outcome;
    us_answer_release(&answer);
    return outcome == US_OUTCOME_START || outcome == US_OUTCOME_CHOOSER ? US_EXIT_OK : US_EXIT_NO;
}

static int resolve_main(us_arguments *arguments)
{
    session state = {.profile = us_profile_find(US_DEFAULT_API)};
    while (us_arguments_next(arguments)) {
        if (arguments->option)
            read_option(&state, arguments);
        else
            us_intent_words_take(&state.intent, arguments);
    }
    if (state.batch && state.intent.words.count)
        us_arguments_fail(arguments, "--batch reads its intents from standard input, so '%s' has no place",
                          state.intent.words.items[0]);
    us_intent *intent = state.batch || arguments->failed
                            ? NULL
                            : us_intent_words_parse(state.profile, &state.intent, arguments);
    if (!state.packages.named.count)
        us_arguments_fail(arguments, "there is nothing to search; name a package with --install");
    int status = US_EXIT_USAGE;
    if (!arguments->failed && build_world(&state))
        status = state.batch ? answer_batch(&state) : answer_one(&state, intent);
    us_intent_free(intent);
    us_world_free(state.world);
    us_cli_packages_free(&state.packages);
    US_VECTOR_FREE(state.intent.words);
    US_VECTOR_FREE(state.verified);
    return status;
}

const us_command us_resolve_command = {
    .name = "resolve",
    .usage = "--install PKG... [options] INTENT",
    .summary = "say which components an intent reaches, and why",
    .example = "understudy resolve --install app.apk --explain https://example.com/item/1",
    .options =
        (const us_option[]){
            {US_OPTION_INSTALL},
            {US_OPTION_PACKAGE_NAME},
            {US_OPTION_TARGET_SDK},
            {US_OPTION_PLACEHOLDER},
            {"--explain", "[=COMPONENT]", "show the near misses, or every filter of one component"},
            {"--kind", "KIND", "activity (default), service, receiver or provider"},
            {"--from", "PACKAGE", "the caller (default: the shell)"},
            {"--no-default", NULL, "do not require CATEGORY_DEFAULT, as a plain query"},
            {"--verified", "PACKAGE", "take the package's autoVerify hosts as verified; repeats"},
            {"--grant-all", NULL, "grant every run-time permission that the packages ask for"},
            {US_OPTION_API},
            {US_OPTION_JSON},
            {US_OPTION_BATCH},
            {0},
        },
    .takes_intent = true,
    .run = resolve_main,
};
