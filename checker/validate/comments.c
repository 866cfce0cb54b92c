/* Flux, for one, names a resource in a comment:
 *     image: shop/cart:1.0  # {"$imagepolicy": "flux-system:cart"} */
#include "validate/comments.h"

#include "model/renames.h"
#include "validate/mention.h"

static bool may_be_equal(Str left, Str right) {
    return !left.data || !right.data || str_equal(left, right);
}

/* Each group of the last match must fit the attribute of its name. */
static bool match_names(const Matcher *matcher, const Entity *entity) {
    VEC_EACH (attribute, &entity->type->attributes) {
        if (!may_be_equal(matcher_group(matcher, (*attribute)->member.name.data),
                          field_text((Field){entity, *attribute}))) {
            return false;
        }
    }
    return true;
}

/* A namesake, as in another cluster, may be what the comment means. */
static bool match_names_another(Model *model, Field old) {
    VEC_EACH (other, model_lookup(model, old.attribute, field_value(old))) {
        if (entity_is_in(*other, HEAD) && match_names(model->matcher, *other)) {
            return true;
        }
    }
    return false;
}

static void add_comment(Validation *validation, Field renamed, ModelFile *file, Span span) {
    const Signs signs = rename_signs(validation->model, entity_top(renamed.entity));
    const Breach breach = {.signs = signs,
                           .if_missing = GRAVITY_WARNING,
                           .is_missing = !identity_is_sure(signs),
                           .has_repair = true};
    repeated_text_add_violation(validation, &(RepeatedText){validation->model->rules->leftover_rule,
                                                            mention_in_text(validation, file, span), renamed,
                                                            ROLE_FOLLOWER, breach});
}

static void search_file(Validation *validation, Field renamed, ModelFile *file) {
    Model *model = validation->model;
    const Field old = {entity_counterpart(renamed.entity), renamed.attribute};
    const Str text = model_syntax(model, file)->tree.text;
    for (size_t from = 0; from < text.length &&
                          regex_search(model->matcher, old.attribute->comments, text, from) == REGEX_MATCH;) {
        const Str match = matcher_match(model->matcher);
        const Str name = matcher_group(model->matcher, old.attribute->member.name.data);
        from = (size_t)(match.data - text.data) + (match.length ? match.length : 1);
        if (name.data && match_names(model->matcher, old.entity) && !match_names_another(model, old)) {
            const size_t start = (size_t)(name.data - text.data);
            add_comment(validation, renamed, file, (Span){start, start + name.length});
        }
    }
}

static void follow_rename(Validation *validation, Field renamed) {
    Model *model = validation->model;
    const Str old_name = field_text((Field){entity_counterpart(renamed.entity), renamed.attribute});
    if (!old_name.length || !field_text(renamed).length) {
        return;
    }
    const ModelFiles files = model_files_naming(model, old_name, NULL, NULL);
    VEC_EACH (item, &files) {
        ModelFile *file = *item;
        if (!file->skip && file->reader == YAML_READER && !file->is_archived &&
            !files_is_quiet(&model->rules->files, file->source->path)) {
            search_file(validation, renamed, file);
        }
    }
}

void check_comments(Validation *validation) {
    VEC_EACH (entity, &validation->model->changed[HEAD]) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if ((*attribute)->comments && entity_counterpart(*entity) && field_is_changed(field)) {
                follow_rename(validation, field);
            }
        }
    }
}
