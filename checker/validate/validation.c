#include "validate/validation.h"

#include "links/linker.h"
#include "validate/aliases.h"
#include "validate/comments.h"
#include "validate/leftovers.h"
#include "validate/peers.h"
#include "validate/unlisted.h"
#include "validate/unparsable.h"

static const bool *path_attributes(const Model *model) {
    bool *is_path = ARENA_ARRAY(model->arena, bool, model->rules->attribute_count);
    VEC_EACH (rule, &model->rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->path.attribute) {
            is_path[link->path.attribute->id] = true;
        }
    }
    return is_path;
}

static void check_own_rules(Validation *validation) {
    const RuleSet *rules = validation->model->rules;
    if (rule_is_on(rules->alias_rule)) {
        check_aliases(validation);
    }
    if (rule_is_on(rules->leftover_rule)) {
        check_leftovers(validation);
        check_comments(validation);
    }
    if (rule_is_on(rules->unlisted_rule)) {
        check_unlisted_files(validation);
    }
    if (rule_is_on(rules->same_rule)) {
        check_marked_peers(validation);
    }
}

static Validation *validate_with(Model *model, Coverage coverage, const Validation *earlier) {
    Validation *validation = ARENA_NEW(model->arena, Validation);
    Linker *linker = linker_new(model);
    linker->earlier = earlier ? earlier->linker : NULL;
    *validation = (Validation){.model = model, .earlier = earlier, .linker = linker, .arena = linker->arena};
    validation->is_path = path_attributes(model);
    if (coverage != COVER_NOTHING && refuse_unparsable_in_units(validation->linker) &&
        check_stated_rules(validation, coverage)) {
        check_own_rules(validation);
    }
    return model->error->failed ? NULL : validation;
}

Validation *validate(Model *model, Coverage coverage) {
    return validate_with(model, coverage, NULL);
}

Validation *validate_completed(Model *model, const Validation *earlier) {
    model->accepts_guesses = earlier->model->accepts_guesses;
    return validate_with(model, COVER_BUNDLE, earlier);
}
