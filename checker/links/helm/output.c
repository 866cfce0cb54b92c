#include "links/helm/output.h"

#include "links/helm/templates.h"
#include "links/helm/terms.h"
#include "links/requirement.h"
#include "model/candidates.h"
#include "model/renames.h"
#include "model/span.h"
#include "template/canonical.h"

/* Where the text's actions begin and end. Empty when it has none. */
static Str actions_of(Str text) {
    const size_t start = str_find(text, STR("{{"), 0);
    return start == STR_NOT_FOUND ? STR("") : str_slice(text, start, str_find_last(text, '}') + 1);
}

static bool holds_word(Str text, Str word) {
    for (size_t at = str_find(text, word, 1); word.length && at != STR_NOT_FOUND;
         at = str_find(text, word, at + 1)) {
        const Str before = str_slice(text, at - 1, at);
        const Str after = str_slice(text, at + word.length, at + word.length + 1);
        if (str_contains(STR(".\""), before) && after.length && str_contains(STR(".\" )"), after)) {
            return true;
        }
    }
    return false;
}

/* Whether the text has the old name of a key or a named template, which follows by a link of its own. */
static bool awaits_rename(const Model *model, const ChartLayout *layout, Str text) {
    const Str actions = actions_of(text);
    for (size_t i = 0; actions.length && i < model->changed[BASE].count; i++) {
        const Entity *old = model->changed[BASE].items[i];
        if ((old->type == layout->key || old->type == layout->define) && entity_is_renamed(old) &&
            holds_word(actions, field_text((Field){old, type_name_attribute(old->type)}))) {
            return true;
        }
    }
    return false;
}

/* Whether an action of the text needs a loop or a variable of its own template. */
static bool is_tied_to_its_place(Str text) {
    return str_contains(actions_of(text), STR("$")) ||
           str_contains(actions_of(text), STR(CANONICAL_LOOP_MARK));
}

/* The text before the first action or after the last, without the dashes that join it to them. */
static Str plain_part(Str text) {
    const Str actions = actions_of(text);
    const size_t start = actions.length ? (size_t)(actions.data - text.data) : text.length;
    Str part = start ? str_slice(text, 0, start) : str_skip(text, actions.length);
    part = str_skip(part, str_starts(part, STR("-")));
    return str_slice(part, 0, part.length - str_ends(part, STR("-")));
}

/* Whether a named template that `shorter` calls has taken in the plain text of `longer`, so that the two may
 * well render alike: `{{ include "name" . }}-jobs` and `{{ include "jobsName" . }}`. */
static bool has_absorbed(Chart *chart, Str shorter, Str longer) {
    const Str part = plain_part(longer);
    const Charts visible = chart_with_subcharts(chart);
    const Template *template = template_parse(chart->linker->arena, shorter);
    for (size_t i = 0; part.length && i < template->calls.count; i++) {
        const Actions defines = charts_find_defines(&visible, template->calls.items[i]->text);
        const Action *define = defines.count ? defines.items[0] : NULL;
        if (define && !str_contains(plain_part(shorter), part) &&
            str_contains(str_slice(define->name->template->text, define->span.end, define->body_end), part)) {
            return true;
        }
    }
    return false;
}

/* Two loops or two variables may well give the same text, and so may the same keys and words, or a choice
 * that includes the other. */
static bool is_respelled(Chart *chart, Str written, Str wanted) {
    return is_tied_to_its_place(written) || is_tied_to_its_place(wanted) ||
           (chart &&
            (have_same_terms(chart, written, wanted) || choice_among(chart, written, wanted) == CHOICE_SURE));
}

/* What a library that is not here renders is unknown, so "common.fullname" may well give what "pond.fullname"
 * did. */
static bool calls_unseen_template(Chart *chart, Str text) {
    const Charts visible = chart_with_subcharts(chart);
    const Template *template = template_parse(chart->linker->arena, text);
    VEC_EACH (call, &template->calls) {
        if (!charts_find_defines(&visible, (*call)->text).count) {
            return true;
        }
    }
    return false;
}

/* The name "http" has become a setting, whose default it still is. */
static bool became_default(Chart *chart, Str written, Str wanted) {
    const bool has_become_setting = !actions_of(written).length && str_equal(actions_of(wanted), wanted) &&
                                    str_contains(wanted, STR(".Values."));
    const Entities defaults = has_become_setting ? chart_defaults(chart) : (Entities){0};
    VEC_EACH (values, &defaults) {
        if (node_has_value(model_node(chart->linker->model, *values), written)) {
            return true;
        }
    }
    return false;
}

static bool may_render_alike(Chart *chart, Str written, Str wanted) {
    const bool is_replaced_by_unseen = !str_equal(actions_of(written), actions_of(wanted)) &&
                                       actions_of(written).length && calls_unseen_template(chart, wanted) &&
                                       !calls_unseen_template(chart, written);
    return is_replaced_by_unseen || became_default(chart, written, wanted) ||
           has_absorbed(chart, wanted, written) || has_absorbed(chart, written, wanted) ||
           choice_among(chart, wanted, written) == CHOICE_SURE ||
           choice_among(chart, written, wanted) != CHOICE_NONE;
}

/* A port gets a setting of its own so that it can differ from the Service's, as behind a proxy. */
static bool is_set_apart(Chart *chart, const Equation *equation, Str written, Str wanted) {
    const Entity *leader = equation->leader.entity;
    return leader && leader != entity_top(leader) && choice_among(chart, wanted, written) != CHOICE_NONE;
}

static Str source_text(Model *model, Field field) {
    const FileSyntax *syntax = model_syntax(model, field.entity->file);
    const Node *node = syntax->nodes[field_reading(field)->node];
    return str_slice(syntax->tree.text, node->start, node->end);
}

/* The author wrote it anew, as `{{ . }}` under a `with`, and may mean what it says. */
static bool was_rewritten(Model *model, Field field) {
    const Field old = {entity_counterpart(field.entity), field.attribute};
    return old.entity && old.entity != field.entity && field_is_written(old) && field_is_written(field) &&
           !str_equal(source_text(model, old), source_text(model, field));
}

/* The two branches of an `if` around whole objects are read as one object, so the other may keep the old name
 * unseen. That shows as more `metadata:` lines than objects. */
static bool file_has_merged_objects(Model *model, Field name) {
    if (!name.entity || name.entity != entity_top(name.entity) || !field_is_written(name)) {
        return false;
    }
    const FileSyntax *syntax = model_syntax(model, name.entity->file);
    const Node *section = syntax->nodes[field_reading(name)->node]->parent;
    const Node *key = section ? node_key(section) : NULL;
    if (!key) {
        return false;
    }
    size_t count = 0;
    Str rest = syntax->tree.text;
    for (Str line; str_next(&rest, '\n', &line);) {
        count += str_starts(line, node_text(key)) && str_starts(str_skip(line, key->length), STR(":"));
    }
    Entities objects = {0};
    entity_add_nested(model->arena, file_entity(name.entity->file), name.entity->type, &objects);
    return count > objects.count;
}

static void review_equation(const View *view, const Link *link, const Equation *equation, Binding *binding) {
    Chart *chart = chart_around(view->linker, link->chart->layout, equation->follower.entity, HEAD);
    Model *model = view->linker->model;
    const Str written = field_text(equation->follower);
    const Str wanted = equation_wanted(view, equation);
    const bool is_unsettled = awaits_rename(model, link->chart->layout, written) ||
                              awaits_rename(model, link->chart->layout, wanted);
    const bool has_other_actions = !str_equal(actions_of(written), actions_of(wanted));
    if (is_unsettled || (has_other_actions && is_respelled(chart, written, wanted))) {
        binding->state = BINDING_NONE;
    } else if (was_rewritten(model, equation->follower) || file_has_merged_objects(model, equation->leader) ||
               (chart && (may_render_alike(chart, written, wanted) ||
                          is_set_apart(chart, equation, written, wanted)))) {
        binding->signs |= SIGN_UNSTATED;
    }
}

/* Plain manifests among the templates are judged by the rules for plain manifests. */
static bool is_between_plain_files(const Entity *source, const Binding *binding) {
    VEC_EACH (old, &binding->lost) {
        if ((*old)->file->reader != YAML_READER) {
            return false;
        }
    }
    return source->file->reader == YAML_READER;
}

/* Whether the change adds a target that may have any name, as when a range takes the place of a list:
 *     -- name: web
 *     +{{ range $name, $port := .Values.ports }}
 *     +- name: {{ $name }} */
static bool has_new_loop(Linker *linker, const Link *link, const Entity *source) {
    const ChartLayout *layout = link->chart->layout;
    for (size_t i = 0; link->match.count && i < linker->model->changed[HEAD].count; i++) {
        const Entity *target = linker->model->changed[HEAD].items[i];
        if (target->type == link->to && !entity_keeps_key(target) &&
            is_tied_to_its_place(field_text((Field){target, link->match.items[0].to})) &&
            chart_around(linker, layout, target, HEAD) == chart_around(linker, layout, source, HEAD)) {
            return true;
        }
    }
    return false;
}

void output_review(const View *view, const Link *link, const Entity *source, Binding *binding) {
    const bool may_be_in_loop = binding->state == BINDING_DELETED && has_new_loop(view->linker, link, source);
    if (may_be_in_loop || (binding->lost.count && is_between_plain_files(source, binding))) {
        binding->state = BINDING_NONE;
    }
    for (size_t i = 0; binding->state != BINDING_NONE && i < binding->lost.count; i++) {
        const Entity *target = entity_counterpart(binding->lost.items[i]);
        Equations equations = {0};
        if (target) {
            link_equations(view, link, source, target, &equations);
        }
        VEC_EACH (equation, &equations) {
            if (!equation_holds(view, equation)) {
                review_equation(view, link, equation, binding);
            }
        }
    }
}
