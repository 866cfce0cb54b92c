#include "infer/infer.h"

#include "infer/entity_pairs.h"
#include "infer/file_pairs.h"
#include "infer/moves.h"
#include "infer/removals.h"
#include "infer/renames.h"
#include "links/linker.h"
#include "model/renames.h"

bool infer_intents(Arena *arena, Request *request, Error *error) {
    Map file_pairs = {0};
    Model *model = propose_file_pairs(request->set, &file_pairs, error)
                       ? model_read(arena, request->rules, request->set, NULL, error)
                       : NULL;
    if (!model) {
        return false;
    }
    model->is_cancelled = request->is_cancelled;
    propose_entity_pairs(model);
    // Each step builds on what the one before it found.
    infer_renames(linker_new(model), &request->intents);
    model_take_intents(model, &request->intents);
    infer_moves(model, &file_pairs, &request->intents);
    model_take_intents(model, &request->intents);
    infer_removals(linker_new(model), &request->intents);
    model_take_intents(model, &request->intents);
    request->parsed = model;
    return !model_should_stop(model);
}
