/* What an instance reads, and in which role. */
#include "validate/ignores.h"

const Entities *reach_before(const Formula *formula, const Entities *reach, size_t read,
                             const Entities *only_self) {
    for (size_t i = 0; i < read; i++) {
        if (formula->reads.items[i] == formula->reads.items[read]->before) {
            return &reach[i];
        }
    }
    return only_self;
}

Entities *invariant_reach(View *view, const Formula *invariant, const Entity *self) {
    Arena *arena = view->linker->arena;
    const Routes *reads = &invariant->reads;
    Entities *reach = ARENA_ARRAY(arena, Entities, reads->count + 1);
    const Entities only_self = {(const Entity **)arena_copy(arena, (const void *)&self, sizeof(Entity *)), 1,
                                1};
    for (size_t i = 0; i < reads->count; i++) {
        const Route *route = reads->items[i];
        const Entities *from = reach_before(invariant, reach, i, &only_self);
        if (route->step->kind == MEMBER_ATTRIBUTE) {
            reach[i] = *from;
            continue;
        }
        VEC_EACH (entity, from) {
            const Entities found = view_navigate(view, arena, route->step, *entity);
            VEC_EACH (next, &found) {
                VEC_PUSH(arena, &reach[i], *next);
            }
        }
        entities_normalize(&reach[i]);
    }
    return reach;
}

/* A value that leads in one place and follows in another is kept as it is. */
static void add_use(Validation *validation, Instance *instance, Map *positions, Field field, Role role) {
    const bool is_inherited = field_reading(field)->origin == ORIGIN_INHERITED;
    if (role != ROLE_LEADER &&
        (is_inherited || (instance->rule->constraint && ignores_field(validation, instance->rule, field)))) {
        role = ROLE_LEADER;
    }
    Cell *cell = validation_cell(validation, field);
    size_t *position = MAP_ENSURE(validation->arena, positions, KEY_OF(cell), size_t);
    if (!*position) {
        VEC_PUSH(validation->arena, &instance->uses, (Use){cell, field_origin(field), role});
        *position = instance->uses.count;
    } else if (role == ROLE_LEADER) {
        instance->uses.items[*position - 1].role = role;
    }
}

typedef struct RoleKey {
    const Entity *entity;
    const Attribute *attribute;
} RoleKey;

static Map declared_roles(Validation *validation, const Instance *instance) {
    Map roles = {0};
    VEC_EACH (spec, &instance->rule->constraint->roles) {
        View view = instance_view(validation, instance);
        const Entities entities = view_entities(&view, instance->rule, spec->entities, instance->entity);
        VEC_EACH (entity, &entities) {
            const RoleKey key = {*entity, spec->attribute};
            void **role = map_slot(validation->arena, &roles, KEY_OF(key));
            *role = !*role || spec->role == ROLE_LEADER ? (void *)&spec->role : *role;
        }
    }
    return roles;
}

/* A role that names the attribute goes before one that names only the entity. */
static Role role_of(const Map *roles, Field field) {
    const RoleKey exact = {field.entity, field.attribute};
    const RoleKey whole = {field.entity, NULL};
    const Role *role = map_get(roles, KEY_OF(exact));
    role = role ? role : map_get(roles, KEY_OF(whole));
    return role ? *role : ROLE_LEADER;
}

/* The one follower, or else what leads in the entity itself. */
static Field constraint_place(const Instance *instance) {
    const Use *lone = NULL;
    const Use *own = NULL;
    size_t followers = 0;
    size_t changed_followers = 0;
    VEC_EACH (use, &instance->uses) {
        const bool follows = use->role != ROLE_LEADER && !use->cell->is_fixed;
        followers += follows && !use->cell->is_frozen;
        lone = follows && !use->cell->is_frozen && !changed_followers ? use : lone;
        if (use->role == ROLE_FOLLOWER && use->cell->is_frozen && !changed_followers++) {
            lone = use;
        }
        const bool is_better = !own || (use->cell->is_frozen && !own->cell->is_frozen);
        own = use->field.entity == instance->entity && field_reading(use->field)->origin == ORIGIN_WRITTEN &&
                      is_better
                  ? use
                  : own;
    }
    return lone && (changed_followers || followers == 1) ? lone->field
           : own                                         ? own->field
                                                         : (Field){instance->entity, NULL};
}

static void find_constraint_footprint(Validation *validation, Instance *instance) {
    const Formula *invariant = instance->rule->constraint->invariant;
    View view = instance_view(validation, instance);
    const Entities *reach = invariant_reach(&view, invariant, instance->entity);
    const Map roles = declared_roles(validation, instance);
    Map positions = {0};
    for (size_t i = 0; i < invariant->reads.count; i++) {
        const Member *step = invariant->reads.items[i]->step;
        for (size_t j = 0; step->kind == MEMBER_ATTRIBUTE && j < reach[i].count; j++) {
            const Field field = {reach[i].items[j], step->definition};
            add_use(validation, instance, &positions, field, role_of(&roles, field));
        }
    }
    instance->place = constraint_place(instance);
}

static Field link_place(Validation *validation, const Instance *instance) {
    const View view = instance_view(validation, instance);
    for (size_t i = 0; instance->requirement.count && i < instance->requirement.items[0].count; i++) {
        const Equation *equation = &instance->requirement.items[0].items[i];
        if (equation->may_edit && !equation_holds(&view, equation)) {
            return equation->follower;
        }
    }
    const Fields fields = link_reference_fields(validation->linker, instance->rule->link, instance->entity);
    VEC_EACH (field, &fields) {
        if (field_reading(*field)->origin == ORIGIN_WRITTEN && field_is_changed(*field)) {
            return *field;
        }
    }
    return fields.count && field_reading(fields.items[0])->data ? fields.items[0]
                                                                : (Field){instance->entity, NULL};
}

static void find_link_footprint(Validation *validation, Instance *instance) {
    const View view = instance_view(validation, instance);
    Map positions = {0};
    VEC_EACH (target, &instance->binding->targets) {
        Equations equations = {0};
        if (link_equations(&view, instance->rule->link, instance->entity, *target, &equations)) {
            continue;
        }
        VEC_PUSH(validation->arena, &instance->requirement, equations);
        VEC_EACH (equation, &equations) {
            add_use(validation, instance, &positions, equation->follower,
                    equation->may_edit ? ROLE_FOLLOWER : ROLE_LEADER);
            if (equation->leader.entity) {
                add_use(validation, instance, &positions, equation->leader, ROLE_LEADER);
            }
        }
    }
    instance->place = link_place(validation, instance);
    if (instance->binding->state == BINDING_DIVERGES || instance->wants_removal) {
        instance->requirement.count = 0;
    }
}

/* Which value a chain of edits would make it point at is not known yet, so a comment on any of them counts.
 */
static bool is_ignored(Validation *validation, const Instance *instance) {
    for (size_t i = 0;
         instance->rule->link && instance->standing == STANDING_HOLDS && i < instance->uses.count; i++) {
        if (instance->uses.items[i].role == ROLE_FOLLOWER &&
            ignores_field(validation, instance->rule, instance->uses.items[i].field)) {
            return true;
        }
    }
    return ignores_field(validation, instance->rule, instance->place);
}

static bool all_followers_ignored(Validation *validation, const Instance *instance) {
    bool has_ignored = false;
    VEC_EACH (use, &instance->uses) {
        if (use->role != ROLE_LEADER && cell_is_editable(use->cell)) {
            return false;
        }
        has_ignored |= ignores_field(validation, instance->rule, use->field);
    }
    return has_ignored;
}

void instance_find_footprint(Validation *validation, Instance *instance) {
    if (instance->has_footprint) {
        return;
    }
    instance->has_footprint = true;
    (instance->rule->link ? find_link_footprint : find_constraint_footprint)(validation, instance);
    if (is_ignored(validation, instance) ||
        (instance->rule->constraint && all_followers_ignored(validation, instance))) {
        instance->standing = STANDING_IDLE;
    }
    const bool binds = instance->standing != STANDING_IDLE && instance->is_error &&
                       (instance->rule->constraint || instance->requirement.count);
    for (size_t i = 0; binds && i < instance->uses.count; i++) {
        VEC_PUSH(validation->arena, &instance->uses.items[i].cell->readers, instance);
    }
}
