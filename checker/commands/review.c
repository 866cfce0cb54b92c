#include "commands/review.h"

#include "commands/adopt.h"
#include "support/text.h"

enum { CONTEXT_LINES = 2 };

void question_add_context(Proposal *proposal, Question *question) {
    const Location *location = &question->change->location;
    const ProposalFile *file = proposal_file_at_new_path(proposal, location->file);
    ModelFile *parsed = file ? proposal_parsed(proposal, file->file) : NULL;
    if (!parsed || !location->excerpt.data) {
        return;
    }
    const Str text = parsed->syntax->tree.text;
    const size_t own = offset_in_snapshot(proposal, file, location->line, location->column);
    size_t start = text_line_start(text, own);
    for (; question->own_line < CONTEXT_LINES && start; question->own_line++) {
        start = text_line_start(text, start - (str_ends(str_slice(text, 0, start), STR("\r\n")) ? 2 : 1));
    }
    start = start ? start : offset_of_position(text, 1, 1);
    for (size_t i = 0; i <= question->own_line + CONTEXT_LINES && start < text.length; i++) {
        VEC_PUSH(proposal->arena, &question->lines,
                 locate_span(&proposal->locator, parsed, (Span){start, start}));
        start = text_next_line(text, start);
    }
}

static Questions questions_of(Proposal *proposal, const Result *result, bool edits_all_mentions) {
    Questions questions = {0};
    VEC_EACH (guess, &result->guesses) {
        VEC_PUSH(proposal->arena, &questions, (Question){.change = &guess->change, .guess = guess});
    }
    VEC_EACH (mention, &result->mentions) {
        if (mention->replacement.data && !edits_all_mentions) {
            VEC_PUSH(proposal->arena, &questions, (Question){.change = &mention->change});
        }
    }
    VEC_EACH (question, &questions) {
        question_add_context(proposal, question);
    }
    return questions;
}

static const Question *question_at(const Questions *questions, const Location *location, bool is_guess) {
    VEC_EACH (question, questions) {
        if (!!question->guess == is_guess && location_compare(&question->change->location, location) == 0) {
            return question;
        }
    }
    return NULL;
}

static bool is_accepted_mention(void *questions, const Mention *mention) {
    const Question *question = question_at(questions, &mention->change.location, false);
    return question && question->is_accepted;
}

static size_t count_guesses(const Questions *questions, bool is_accepted) {
    size_t count = 0;
    VEC_EACH (question, questions) {
        count += question->guess && question->is_accepted == is_accepted;
    }
    return count;
}

static bool has_edit_at(const Result *result, const Location *location) {
    VEC_EACH (edit, &result->edits) {
        if (location_compare(&edit->change.location, location) == 0) {
            return true;
        }
    }
    return false;
}

/* Keeps what follows from an edit that is kept, unless it was declined itself. */
static void keep_consequences(const Result *guessed, const Finding *finding, const Questions *questions,
                              bool *left_out) {
    unsigned deepest = 0; // of the steps that follow from kept ones
    VEC_EACH (step, &finding->chain) {
        const Question *question =
            question_at(questions, &guessed->edits.items[step->edit].change.location, true);
        if (step->depth && step->depth <= deepest && !question) {
            left_out[step->edit] = false;
        }
        deepest = !left_out[step->edit] ? step->depth + 1 : step->depth < deepest ? step->depth : deepest;
    }
}

/* `guessed` accepts every guess. Of its edits, the sure ones and the accepted ones stay. */
static const bool *edits_left_out(Arena *arena, const Result *sure, const Result *guessed,
                                  const Questions *questions) {
    bool *left_out = ARENA_ARRAY(arena, bool, guessed->edits.count + 1);
    for (size_t i = 0; i < guessed->edits.count; i++) {
        const Location *location = &guessed->edits.items[i].change.location;
        const Question *question = question_at(questions, location, true);
        left_out[i] = question ? !question->is_accepted : !has_edit_at(sure, location);
    }
    VEC_EACH (finding, &guessed->findings) {
        keep_consequences(guessed, finding, questions, left_out);
    }
    return left_out;
}

/* No further edit is made, since it could be one that was declined. So an error that is left has no repair.
 */
static void keep_errors_unrepaired(Result *checked) {
    VEC_EACH (finding, &checked->findings) {
        finding->status = finding->status == VERDICT_ADJUSTABLE ? VERDICT_REJECTED : finding->status;
        finding->chain.count = 0;
        finding->group = NO_INDEX;
    }
    checked->verdict = checked->verdict == VERDICT_CONSISTENT   ? VERDICT_ADJUSTABLE
                       : checked->verdict == VERDICT_ADJUSTABLE ? VERDICT_REJECTED
                                                                : checked->verdict;
    checked->edits.count = checked->groups.count = checked->guesses.count = 0;
}

/* The engine accepts all guesses or none. So some are picked from all, and it checks the outcome. */
static Result *adopt_some(Proposal *proposal, const Engine *engine, const Result *sure, const Result *guessed,
                          const Questions *questions) {
    const bool *left_out = edits_left_out(proposal->arena, sure, guessed, questions);
    proposal_adopt(proposal, guessed, left_out);
    Request checking = engine->settings;
    checking.report.mentions.edits_all = false;
    Result *result = engine->run(engine->context, proposal, checking);
    if (!result) {
        return NULL;
    }
    keep_errors_unrepaired(result);
    for (size_t i = 0; i < guessed->edits.count; i++) {
        if (!left_out[i]) {
            VEC_PUSH(proposal->arena, &result->edits, guessed->edits.items[i]);
            result->edits.items[result->edits.count - 1].group = NO_INDEX;
        }
    }
    VEC_EACH (question, questions) {
        if (question->guess && !question->is_accepted) {
            VEC_PUSH(proposal->arena, &result->guesses, *question->guess);
        }
    }
    result->mentions = guessed->mentions;
    result->patch = guessed->patch;
    result->patch.count *= result->verdict == VERDICT_ADJUSTABLE || engine->settings.report.is_partial;
    return result;
}

static Result *adopt_answers(Proposal *proposal, const Engine *engine, const Result *sure,
                             Questions *questions) {
    Request settings = engine->settings;
    const bool accepts_any = count_guesses(questions, true) > 0;
    const bool accepts_some = accepts_any && count_guesses(questions, false) > 0;
    settings.accepts_guesses |= accepts_any;
    settings.report.is_partial |= accepts_some;
    settings.report.mentions.edits = is_accepted_mention;
    settings.report.mentions.context = questions;
    Result *result = engine->run(engine->context, proposal, settings);
    if (result && accepts_some) {
        return adopt_some(proposal, engine, sure, result, questions);
    }
    if (result) {
        proposal_adopt(proposal, result, NULL);
    }
    return result;
}

Result *proposal_review(Proposal *proposal, const Engine *engine, const Reviewer *reviewer) {
    Result *result = engine->run(engine->context, proposal, engine->settings);
    if (!result) {
        return NULL;
    }
    // Without a guess, no answer could repair an error.
    const bool is_hopeless =
        result->verdict >= VERDICT_REJECTED && !result->guesses.count && !engine->settings.report.is_partial;
    Questions questions = reviewer && !is_hopeless
                              ? questions_of(proposal, result, engine->settings.report.mentions.edits_all)
                              : (Questions){0};
    if (!questions.count) {
        proposal_adopt(proposal, result, NULL);
        return result;
    }
    return reviewer->ask(reviewer->context, &questions, proposal->snapshot->model->error)
               ? adopt_answers(proposal, engine, result, &questions)
               : NULL;
}
