#include "result/message.h"

#include "model/extract.h"
#include "model/span.h"

static bool reads_secret(const Explainer *explainer, View *view, const Formula *formula, const Entity *self) {
    const Entities *reach = invariant_reach(view, formula, self);
    for (size_t i = 0; i < formula->reads.count; i++) {
        const Member *step = formula->reads.items[i]->step;
        for (size_t j = 0; step->kind == MEMBER_ATTRIBUTE && j < reach[i].count; j++) {
            if (field_is_sensitive(explainer->locator, (Field){reach[i].items[j], step->definition})) {
                return true;
            }
        }
    }
    return false;
}

static void add_value(Buf *out, Value value, Sort sort) {
    enum { MOST_ITEMS = 5 };
    const Attribute *name = value.kind == VALUE_ENTITY ? type_name_attribute(value.entity->type) : NULL;
    if (value.kind == VALUE_ENTITY) {
        buf_add(out, name ? field_text((Field){value.entity, name}) : value.entity->type->class.noun);
    } else if (value.kind == VALUE_LIST) {
        for (size_t i = 0; i < value.list.count && i < MOST_ITEMS; i++) {
            buf_text(out, i ? ", " : "");
            add_value(out, value.list.items[i], sort);
        }
        buf_text(out, value.list.count > MOST_ITEMS ? ", ..." : "");
    } else {
        const Str text = value_text(out->arena, value, sort);
        buf_add(out, text.data ? text : STR("?"));
    }
}

/* An attribute is shown as it is written, with its unit. */
static void add_piece(const Explainer *explainer, const Instance *instance, const Formula *formula,
                      Buf *out) {
    View view = instance_view(explainer->plan->problem.validation, instance);
    View base = {.linker = view.linker, .revision = BASE, .unit = view.unit};
    const Entity *old = entity_counterpart(instance->entity);
    const Expr *root = formula->root;
    Formula owner = *formula;
    const bool is_attribute = (root->op == OP_MEMBER || root->op == OP_PREVIOUS) &&
                              root->member->kind == MEMBER_ATTRIBUTE && root->type.shape == SHAPE_ONE;
    owner.root = is_attribute ? operand(root, 0) : root;
    const Value value = view_evaluate(&view, out->arena, NULL, &owner, instance->entity);
    if (is_attribute && value.kind == VALUE_ENTITY) {
        const Revision revision = root->op == OP_PREVIOUS ? BASE : HEAD;
        const Field field = {entity_is_in(value.entity, revision) ? value.entity
                                                                  : entity_counterpart(value.entity),
                             root->member->definition};
        const Str text = field.entity ? shown_value(explainer->locator, field) : STR_NONE;
        buf_add(out, text.data ? text : STR("?"));
    } else if (reads_secret(explainer, &view, formula, instance->entity) ||
               (formula->reads_base && old && reads_secret(explainer, &base, formula, old))) {
        buf_text(out, "***");
    } else {
        add_value(out, value, root->type.sort);
    }
}

static void add_subject(const Explainer *explainer, const Entity *entity, Buf *out) {
    const Attribute *name = type_name_attribute(entity->type);
    buf_add(out, entity->type->class.noun);
    if (name && field_text((Field){entity, name}).data) {
        buf_format(out, " \"%.*s\"", STR_ARG(shown_value(explainer->locator, (Field){entity, name})));
    }
}

static void add_on_one_line(Buf *out, Str text) {
    bool after_blank = false;
    for (size_t i = 0; i < text.length; i++) {
        const bool is_blank = text.data[i] == ' ' || text.data[i] == '\n' || text.data[i] == '\t';
        buf_repeat(out, ' ', after_blank && !is_blank);
        buf_repeat(out, text.data[i], !is_blank);
        after_blank = is_blank;
    }
}

/* For the rules about mentions, which have one cause. */
static void add_mention_message(const Explainer *explainer, const Instance *instance, Buf *out) {
    const RuleSet *rules = explainer->locator->model->rules;
    const ValueChange cause = describe_cause(explainer->locator, instance->causes.items);
    const Str own = shown_value(explainer->locator, instance->place);
    if (instance->rule == rules->alias_rule) {
        buf_format(out, "the alias *%.*s has no anchor any more", STR_ARG(own));
    } else if (instance->rule == rules->same_rule) {
        buf_format(out, "this line is kept in step with one that now has \"%.*s\", but it has \"%.*s\"%s",
                   STR_ARG(cause.new_value), STR_ARG(own),
                   signs_have(instance->signs, SIGN_UNSTATED) ? " more than once" : "");
    } else {
        buf_format(out, "\"%.*s\" was renamed, but still stands here%s", STR_ARG(cause.old_value),
                   instance->remedy == REMEDY_EDIT ? "" : "; check whether it means the same thing");
    }
}

static void add_default_message(const Explainer *explainer, const Instance *instance, Buf *out) {
    const Link *link = instance->rule->link;
    add_subject(explainer, instance->entity, out);
    if (!link) {
        buf_text(out, " breaks ");
        add_on_one_line(out, instance->rule->constraint->invariant->text);
    } else if (link->select.term_key || !instance->place.attribute) {
        buf_format(out, " %s no %.*s", link->select.term_key ? "selects" : "has",
                   STR_ARG(link->to->class.noun));
    } else if (link->path.attribute) {
        buf_format(out, " names the path \"%.*s\", which does not exist",
                   STR_ARG(shown_value(explainer->locator, instance->place)));
    } else {
        buf_format(out, " has %.*s \"%.*s\", which names no %.*s",
                   STR_ARG(field_label(explainer->locator->model, instance->place)),
                   STR_ARG(shown_value(explainer->locator, instance->place)), STR_ARG(link->to->class.noun));
    }
}

Str explain_message(const Explainer *explainer, const Instance *instance) {
    Buf out = {.arena = explainer->locator->model->arena};
    VEC_EACH (piece, &instance->rule->message) {
        buf_add(&out, piece->text);
        if (piece->value) {
            add_piece(explainer, instance, piece->value, &out);
        }
    }
    if (!instance->rule->link && !instance->rule->constraint && !instance->rule->message.count) {
        add_mention_message(explainer, instance, &out);
    } else if (!instance->rule->message.count) {
        add_default_message(explainer, instance, &out);
    }
    return str_trim(buf_str(&out));
}
