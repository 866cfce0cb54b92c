#include "links/view.h"

#include "ocl/evaluate.h"
#include "support/text.h"

Str view_text(const View *view, Field field) {
    if (view->overlay) {
        const Field origin = field_origin(field);
        const Str *text = map_get(view->overlay, KEY_OF(origin));
        return text ? *text : field_text(field);
    }
    return field_text(field);
}

Entities view_targets(View *view, const Link *link, const Entity *source) {
    return view->linker->resolver.targets(view, link, source);
}

Entities view_referrers(View *view, const Link *link, const Entity *target) {
    return view->linker->resolver.referrers(view, link, target);
}

static Entities all_of(const View *view, Arena *arena, const EntityType *type) {
    Entities all = {0};
    VEC_EACH (entity, model_entities(view->linker->model, type)) {
        if (entity_is_in(*entity, view->revision)) {
            VEC_PUSH(arena, &all, *entity);
        }
    }
    return all;
}

Entities view_navigate(View *view, Arena *arena, const Member *step, const Entity *from) {
    const EntityType *type = type_of_class(step->type.class);
    Entities found = {0};
    switch (step->kind) {
    case MEMBER_LINK:
        found = view_targets(view, step->definition, from);
        found.count = step->type.shape == SHAPE_ONE && found.count > 1 ? 0 : found.count;
        return found;
    case MEMBER_INVERSE:
        return view->linker->resolver.inverse(view, step->definition, from);
    case MEMBER_ENCLOSING:
        from = entity_enclosing(from, type);
        if (from) {
            found =
                (Entities){(const Entity **)arena_copy(arena, (const void *)&from, sizeof(Entity *)), 1, 1};
        }
        return found;
    case MEMBER_NESTED:
        model_add_nested(view->linker->model, arena, from, type, &found);
        return found;
    default:
        return all_of(view, arena, type);
    }
}

Value view_read(void *context, Arena *scratch, const Entity *entity, const Member *member) {
    View *view = context;
    if (member->kind != MEMBER_ALL && !entity_is_in(entity, view->revision)) {
        return (Value){0}; // @pre led to something that the change removed.
    }
    if (member->kind == MEMBER_ATTRIBUTE) {
        const Field field = {entity, member->definition};
        return value_parse(field.attribute->is_deployed
                               ? view->linker->resolver.deployed_text(view->linker, field, view->revision)
                               : view_text(view, field),
                           member->type.sort);
    }
    const Entities found = view_navigate(view, scratch, member, entity);
    if (member->type.shape == SHAPE_ONE) {
        return value_entity(found.count ? found.items[0] : NULL);
    }
    Value *items = ARENA_ARRAY(scratch, Value, found.count + 1);
    for (size_t i = 0; i < found.count; i++) {
        items[i] = value_entity(found.items[i]);
    }
    return (Value){.kind = VALUE_LIST, .list = {items, found.count}};
}

static Value as_in_head(Value value) {
    return value.kind == VALUE_ENTITY && entity_counterpart(value.entity)
               ? value_entity(entity_counterpart(value.entity))
               : value;
}

Value view_read_previous(void *context, Arena *scratch, const Entity *entity, const Member *member) {
    View *view = context;
    if (view->revision == BASE) {
        return view_read(view, scratch, entity, member);
    }
    View base = {.linker = view->linker, .revision = BASE, .unit = view->unit};
    const Entity *old =
        member->kind == MEMBER_ALL || entity_is_in(entity, BASE) ? entity : entity_counterpart(entity);
    const Value value = old ? view_read(&base, scratch, old, member) : (Value){0};
    view->is_doubtful |= base.is_doubtful;
    if (value.kind != VALUE_LIST) {
        return as_in_head(value);
    }
    Value *items = ARENA_ARRAY(scratch, Value, value.list.count + 1);
    for (size_t i = 0; i < value.list.count; i++) {
        items[i] = as_in_head(value.list.items[i]);
    }
    return (Value){.kind = VALUE_LIST, .list = {items, value.list.count}};
}

Value view_evaluate(View *view, Arena *arena, const Rule *rule, const Formula *formula, const Entity *self) {
    Model *model = view->linker->model;
    if (model->error->failed) {
        return (Value){0};
    }
    size_t *spent = rule ? &view->linker->steps[rule->index] : &(size_t){0};
    Evaluator evaluator = {.scratch = arena,
                           .read = view_read,
                           .read_previous = view_read_previous,
                           .context = view,
                           .matcher = model->matcher,
                           .steps = *spent};
    const Value value = evaluate(&evaluator, formula, value_entity(self));
    // Trying out values is the solver's work, which has a time limit of its own.
    *spent = view->overlay ? *spent : evaluator.steps;
    if (evaluator.failure && !view->overlay) {
        error_set(model->error, "rule %.*s, at %s: %s", STR_ARG(rule ? rule->id : formula->text),
                  text_printable(arena, self->file->source->path).data, evaluator.failure);
    }
    return evaluator.failure ? (Value){0} : value;
}

bool view_test(View *view, const Rule *rule, const Formula *condition, const Entity *self) {
    ARENA_ON_STACK(scratch);
    const bool holds = value_is(view_evaluate(view, &scratch, rule, condition, self), true);
    arena_free(&scratch);
    return holds;
}

Entities view_entities(View *view, const Rule *rule, const Formula *formula, const Entity *self) {
    ARENA_ON_STACK(scratch);
    const Value value = view_evaluate(view, &scratch, rule, formula, self);
    const Value *items = value.kind == VALUE_LIST ? value.list.items : &value;
    Entities entities = {0};
    for (size_t i = 0; i < (value.kind == VALUE_LIST ? value.list.count : 1); i++) {
        if (items[i].kind == VALUE_ENTITY && entity_is_in(items[i].entity, view->revision)) {
            VEC_PUSH(&scratch, &entities, items[i].entity);
        }
    }
    entities_normalize(&entities);
    entities = entities_copy(view->linker->arena, &entities);
    arena_free(&scratch);
    return entities;
}

static Entities step_back(Backtrack *walk, Arena *arena, const Member *step, const Entity *entity) {
    View view = {.linker = walk->linker, .revision = walk->revision};
    const EntityType *owner = type_of_class(step->owner);
    Entities before = {0};
    switch (step->kind) {
    case MEMBER_LINK:
        return view_referrers(&view, step->definition, entity);
    case MEMBER_INVERSE:
        return view_targets(&view, step->definition, entity);
    case MEMBER_ENCLOSING:
        model_add_nested(walk->linker->model, arena, entity, owner, &before);
        return before;
    case MEMBER_NESTED:
        while ((entity = entity_enclosing(entity, owner))) {
            VEC_PUSH(arena, &before, entity);
        }
        return before;
    default:
        return all_of(&view, arena, owner);
    }
}

void backtrack(Backtrack *walk, const Route *route, const Entity *entity) {
    Arena *arena = walk->arena ? walk->arena : walk->linker->arena;
    const void *const key[] = {route, route && route->step->kind == MEMBER_ALL ? NULL : entity};
    if (!map_add(arena, &walk->visited, KEY_OF(key))) {
        return;
    }
    if (!route) {
        VEC_PUSH(arena, &walk->origins, entity);
        return;
    }
    const Entities before = step_back(walk, arena, route->step, entity);
    VEC_EACH (earlier, &before) {
        backtrack(walk, route->before, *earlier);
    }
}
