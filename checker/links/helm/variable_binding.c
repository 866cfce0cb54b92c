#include "links/helm/variable_binding.h"

#include "links/helm/templates.h"
#include "model/distances.h"
#include "model/renames.h"
#include "support/path.h"

/* NULL outside the templates that Helm parses. Other text may be Prometheus's, which declares `$labels`
 * itself. */
static const Word *word_of_use(Linker *linker, const Link *link, const Entity *use, Revision revision) {
    Chart *chart = chart_around(linker, link->chart->layout, use, revision);
    if (!chart || use->parent->type != chart->layout->template ||
        !path_lies_in(use->file->source->path, chart_path(chart, chart->layout->templates)) ||
        chart_ignores(chart, use->file)) {
        return NULL;
    }
    if (!entity_word(linker, use)) {
        const Template *template = chart_template_of(chart, use->parent);
        tie_words(linker, use->parent, link->from, &template->variables);
        tie_words(linker, use->parent, link->to, &template->declarations);
    }
    return entity_word(linker, use);
}

/* The visible declaration of this name, or NULL. */
static const Word *declaration_of(const Word *use, Str name) {
    const Word *declaration = use->scope;
    while (declaration && !str_equal(declaration->text, name)) {
        declaration = declaration->scope;
    }
    return declaration;
}

static Str name_of(const Entity *entity) {
    return field_text((Field){entity, type_name_attribute(entity->type)});
}

/* The declaration that the use meant before it was renamed, or NULL. */
static const Word *renamed_declaration(const Linker *linker, const Word *use) {
    for (const Word *word = use->scope; word && !str_equal(word->text, use->text); word = word->scope) {
        const Entity *entity = word_entity(linker, word);
        if (entity && entity_is_renamed(entity) &&
            str_equal(name_of(entity_counterpart(entity)), use->text)) {
            return word;
        }
    }
    return NULL;
}

static Binding follow(Linker *linker, const Word *use, const Word *renamed) {
    const Entity *target = word_entity(linker, renamed);
    Binding binding = {.state = BINDING_FOLLOWS, .signs = rename_signs(linker->model, target)};
    VEC_PUSH(linker->arena, &binding.lost, entity_counterpart(target));
    if (declaration_of(use, renamed->text) != renamed) {
        binding.state = BINDING_DIVERGES;
        binding.note = "another variable has the new name here";
        return binding;
    }
    VEC_PUSH(linker->arena, &binding.targets, target);
    return binding;
}

static bool was_undeclared(Linker *linker, const Link *link, const Entity *use) {
    const Entity *old = entity_counterpart(use);
    const Word *word = old ? word_of_use(linker, link, old, BASE) : NULL;
    return word ? !declaration_of(word, word->text) : entity_has_skipped_counterpart_file(use);
}

/* The author may have renamed an inner variable so that the uses which are left mean the outer one. */
static bool may_mean_outer(const Linker *linker, const Word *use) {
    return !linker->model->is_stated && declaration_of(use, use->text);
}

Binding variable_binding(Linker *linker, const Link *link, const Entity *use, Revision revision) {
    const Word *word = word_of_use(linker, link, use, revision);
    if (!word) {
        return (Binding){0};
    }
    const Word *renamed =
        revision == HEAD && !may_mean_outer(linker, word) ? renamed_declaration(linker, word) : NULL;
    if (renamed) {
        return follow(linker, word, renamed);
    }
    const Word *declaration = declaration_of(word, word->text);
    if (!declaration) {
        const bool is_old_fault = revision == BASE || was_undeclared(linker, link, use);
        return (Binding){.state = is_old_fault ? BINDING_DANGLING : BINDING_DELETED};
    }
    Binding binding = {0};
    if (word_entity(linker, declaration)) {
        binding.state = BINDING_HOLDS;
        VEC_PUSH(linker->arena, &binding.targets, word_entity(linker, declaration));
    }
    return binding;
}

void add_uses_of_lost_variables(Linker *linker, const Link *link, Entities *found) {
    const Entity *done = NULL;
    VEC_EACH (old, &linker->model->changed[BASE]) {
        const Entity *template = (*old)->type == link->to ? entity_counterpart((*old)->parent) : NULL;
        if (template && template != done && !entity_is_in_renamed_place(linker->model, *old)) {
            entity_add_nested(linker->arena, template, link->from, found);
            done = template;
        }
    }
}
