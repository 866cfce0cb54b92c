#include "commands/offers.h"

#include "commands/values.h"

static int compare_offers(const void *left, const void *right) {
    return thing_compare(&((const OwnGuess *)left)->thing, &((const OwnGuess *)right)->thing);
}

static Question question_about(Proposal *proposal, const OwnGuess *offer) {
    const Thing *thing = &offer->thing;
    Guess *guess = ARENA_NEW(proposal->arena, Guess);
    *guess = (Guess){.change = {locate_span(&proposal->locator, thing->file, thing->span),
                                label_of_node(thing->node), thing->text, offer->text},
                     .rule = proposal->rule,
                     .reason = offer->reason};
    guess->change.location.file = proposal_new_path(proposal, thing->path);
    Question question = {.change = &guess->change, .guess = guess};
    question_add_context(proposal, &question);
    return question;
}

Guesses proposal_settle_offers(Proposal *proposal, bool accepts_all, const Reviewer *reviewer) {
    Questions questions = {0};
    VEC_SORT(&proposal->offers, compare_offers);
    VEC_EACH (offer, &proposal->offers) {
        VEC_PUSH(proposal->arena, &questions, question_about(proposal, offer));
    }
    if (questions.count && reviewer && !accepts_all) {
        reviewer->ask(reviewer->context, &questions, proposal->snapshot->model->error);
    }
    NewTexts accepted = {0};
    Guesses left = {0};
    for (size_t i = 0; i < questions.count; i++) {
        const OwnGuess *offer = &proposal->offers.items[i];
        if (accepts_all || questions.items[i].is_accepted) {
            VEC_PUSH(proposal->arena, &accepted, (NewText){offer->thing, offer->text, true});
        } else {
            VEC_PUSH(proposal->arena, &left, *questions.items[i].guess);
        }
    }
    proposal_new_texts(proposal, &accepted, INTENT_SET, ALIASES_NOT_OTHER);
    return left;
}
