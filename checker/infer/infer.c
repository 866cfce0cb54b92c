#include "infer/infer.h"

bool infer_intents(Arena *arena, Request *request, Error *error) {
    request->parsed = model_build(arena, request->rules, request->set, NULL, error);
    return request->parsed != NULL;
}
