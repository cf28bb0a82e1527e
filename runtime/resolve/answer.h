/* One question of `understudy resolve`, and its answer as JSON or for people. */
#ifndef US_RESOLVE_ANSWER_H
#define US_RESOLVE_ANSWER_H

#include "base/json.h"
#include "resolve/explain.h"

typedef struct us_question {
    const char *kind; /* NULL: "activity" */
    const char *from; /* a package; NULL: the shell */
    bool no_default;  /* only a start of an activity asks for CATEGORY_DEFAULT in any case */
    bool explain;
    const char *explained; /* "pkg/Class" or a class's last words; NULL: every component */
} us_question;

typedef struct us_answer {
    us_query query;
    us_matches matches;
    us_resolution resolution;
    bool explains;
    const us_component *explained;
    us_explanation explanation;
} us_answer;

/* The answer borrows the intent. Fails on a kind, a caller or a component that there is not. */
bool us_world_answer(us_world *world, const us_question *question, const us_intent *intent, us_answer *answer,
                     us_exception **error);
void us_answer_release(us_answer *answer);

/* Whether a question's kind, caller and component exist. */
bool us_question_check(us_world *world, const us_question *question, us_exception **error);

/* Answers a line of a batch, whose keys override `defaults`. */
bool us_world_answer_request(us_world *world, const us_question *defaults, const json_t *request,
                             us_text *reply, us_exception **error);

void us_text_add_answer_json(us_text *text, const us_answer *answer);
void us_text_add_answer(us_text *text, const us_answer *answer, bool colour); /* whole lines */

/* A new string: the platform's words for a denial. */
char *us_answer_denial(const us_answer *answer);

#endif
