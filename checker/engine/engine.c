#include "engine/engine.h"

#include "adjust/solve.h"

static void announce(const Request *request, const char *stage) {
    if (request->on_stage) {
        request->on_stage(request->context, stage);
    }
}

static Model *model_of(Arena *arena, const Request *request, Error *error) {
    Model *model = request->parsed;
    if (!model) {
        source_pair_moved(request->set, &request->intents);
        model = model_read(arena, request->rules, request->set, NULL, error);
    }
    if (model && !request->parsed) {
        model_match(model, &request->intents);
    }
    if (model) {
        model->is_stated = !request->parsed;
        model->accepts_guesses = request->accepts_guesses;
        model->is_cancelled = request->is_cancelled;
    }
    return model;
}

Result *engine_complete(Arena *arena, const Request *request, Error *error) {
    const AdjustOptions *adjust = &request->adjust;
    announce(request, "reading files");
    Model *model = model_of(arena, request, error);
    announce(request, "checking rules");
    Validation *validation =
        model ? validate(model, adjust->fail_fast ? COVER_UNTIL_REJECTION : COVER_BUNDLE) : NULL;
    announce(request, "looking for the fewest edits");
    Plan *plan = validation ? plan_new(validation, adjust->strategy) : NULL;
    if (!plan || !plan_solve(plan, adjust)) {
        return NULL;
    }
    announce(request, "verifying the edits");
    Result *result = plan_verify(plan) ? result_of_plan(plan, &request->report) : NULL;
    return model_should_stop(model) ? NULL : result;
}
