/* The shell's commands that an app runs on its main thread, as its resumed activity. */
#ifndef US_APP_COMMANDS_COMMANDS_H
#define US_APP_COMMANDS_COMMANDS_H

#include <understudy/activity.h>

/* `arguments` is what follows the command's name, and ends with NULL. An exception crashes the app. */
typedef void (*us_app_command)(us_activity *activity, const char *const *arguments);

void us_app_command_post(us_binder *token, const char *const *words);

/* Prints "Error: ..." and fails the command. Returns false. */
bool us_app_command_error(const char *format, ...) US_PRINTF(1, 2);

/* Both report what is wrong with the words, and then give NULL or false. */
us_intent *us_app_command_intent(const char *const *arguments, const us_intent_option *options);
bool us_app_command_number(const char *text, int32_t *number);

/* A list of strings that ends with NULL, as one block for us_free(). */
char **us_words_copy(const char *const *words);

#endif
