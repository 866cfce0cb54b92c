/* Lets someone accept guesses and mentions one by one. */
#ifndef KNOCKON_COMMANDS_REVIEW_H
#define KNOCKON_COMMANDS_REVIEW_H

#include "commands/proposal.h"

typedef struct Question {
    const ValueChange *change;
    const Guess *guess;  /* NULL for a mention */
    VEC(Location) lines; /* around it in the snapshot, each with its masked excerpt */
    size_t own_line;     /* index into those */
    bool is_accepted;
} Question;

typedef VEC(Question) Questions;

/* Fills in its lines. Its place is in the proposal as it stands. */
void question_add_context(Proposal *proposal, Question *question);

typedef struct Reviewer {
    /* Sets `is_accepted`. False, after filling in the error, gives up the whole change. */
    bool (*ask)(void *context, const Questions *questions, Error *error);
    void *context;
} Reviewer;

/* How to run the engine on the proposal as it stands. NULL after an error. */
typedef struct Engine {
    Result *(*run)(void *context, Proposal *proposal, Request settings);
    void *context;
    Request settings;
} Engine;

/* Runs the engine, asks unless `reviewer` is NULL, and adds the edits to the proposal. The result's patch is
 * empty when there is none to make; otherwise proposal_write_patch gives the true one. NULL after filling in
 * the error of the snapshot's model. */
Result *proposal_review(Proposal *proposal, const Engine *engine, const Reviewer *reviewer);

#endif
