/* A script, in any encoding. The words of each line must survive being quoted again, once or twice. */
#include "target.h"

#include "base/file.h"
#include "shell/script.h"

static void require_words(const char *line, const us_strings *expected)
{
    us_strings words = {0};
    REQUIRE(us_script_split(line, &words, NULL));
    REQUIRE(!us_script_continues(line, &(char){0}));
    REQUIRE(words.count == expected->count + 1);
    for (size_t i = 0; i < expected->count; i++)
        REQUIRE(us_streq(words.items[i + 1], expected->items[i]));
    us_strings_free(&words);
}

static void check_quoting(const us_strings *words)
{
    us_text once = {0}, twice = {0};
    us_text_add(&once, "am");
    US_EACH(word, *words) {
        us_text_add_char(&once, ' ');
        us_text_add_shell_word(&once, *word);
    }
    us_text_add(&twice, "adb -s serial shell ");
    us_text_add_shell_word(&twice, once.bytes);
    require_words(once.bytes, words);
    require_words(twice.bytes, words);
    us_text_free(&once);
    us_text_free(&twice);
}

static void check_line(const char *line)
{
    us_strings words = {0};
    us_exception *error = NULL;
    const bool split = us_script_split(line, &words, &error);
    REQUIRE(split ? !error : error && !words.count);
    REQUIRE(!split || !us_script_continues(line, &(char){0}));
    check_quoting(&words);
    us_exception_free(error);
    us_strings_free(&words);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_exception *error = NULL;
    char *text = us_text_decode(data, size, "script.txt", &error);
    REQUIRE(text ? !error : us_starts_with(us_exception_message(error), "script.txt"));
    if (text)
        check_line(text);
    for (char *rest = text; rest;)
        check_line(strsep(&rest, "\n"));
    us_free(text);
    us_exception_free(error);
    return 0;
}
