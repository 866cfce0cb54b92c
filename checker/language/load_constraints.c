#include "language/load_constraints.h"

#include "language/load_bounds.h"
#include "language/load_rule.h"

static bool invariant_reads(const Constraint *constraint, const Class *class, const Attribute *wanted) {
    VEC_EACH (route, &constraint->invariant->reads) {
        const Member *step = (*route)->step;
        if (step->kind == MEMBER_ATTRIBUTE && step->owner == class &&
            (!wanted || step->definition == wanted)) {
            return true;
        }
    }
    return false;
}

static bool same_expression(const Expr *left, const Expr *right) {
    if (left->op != right->op || left->operands.count != right->operands.count ||
        left->type.class != right->type.class ||
        (left->op != OP_VARIABLE && !str_equal(left->name, right->name))) {
        return false;
    }
    for (size_t i = 0; i < left->operands.count; i++) {
        if (!same_expression(operand(left, i), operand(right, i))) {
            return false;
        }
    }
    return true;
}

static void read_role(Loader *loader, const Rule *rule, Constraint *constraint, const Spot *item, Role role) {
    const Formula *formula = loader_formula(loader, item, rule->context, FORMULA_ANY);
    if (!formula) {
        return;
    }
    Formula *entities = arena_copy(loader->arena, formula, sizeof *formula);
    RoleSpec spec = {.role = role, .entities = entities};
    if (formula->root->op == OP_MEMBER && formula->root->member->kind == MEMBER_ATTRIBUTE) {
        spec.attribute = formula->root->member->definition;
        entities->root = operand(formula->root, 0);
    }
    const Class *class = entities->root->type.class;
    if (!class) {
        loader_fail(loader, item->written,
                    "a role is a navigation from self that ends at entities or at an attribute");
    } else if ((spec.attribute || role != ROLE_LEADER) &&
               !invariant_reads(constraint, class, spec.attribute)) {
        loader_fail(loader, item->written, "the invariant reads nothing of '%.*s'", STR_ARG(formula->text));
    }
    VEC_EACH (other, &constraint->roles) {
        if (other->role != role && other->attribute == spec.attribute &&
            same_expression(other->entities->root, entities->root)) {
            loader_fail(loader, item->written, "'%.*s' cannot both lead and follow", STR_ARG(formula->text));
        }
    }
    VEC_PUSH(loader->arena, &constraint->roles, spec);
}

static bool is_lone_value(const Constraint *constraint) {
    const RoleSpec *only = constraint->roles.count == 1 ? constraint->roles.items : NULL;
    return only && only->attribute && only->entities->root->type.shape == SHAPE_ONE;
}

static void read_roles(Loader *loader, const Rule *rule, Constraint *constraint, const Spot *entry) {
    static const char *const KEYS[] = {
        [ROLE_LEADER] = "leaders", [ROLE_FOLLOWER] = "followers", [ROLE_PEER] = "peers"};
    const Node *keys[COUNT_OF(KEYS)] = {0};
    SpotList lists[COUNT_OF(KEYS)];
    for (Role role = ROLE_LEADER; role <= ROLE_PEER; role++) {
        const Spot *list = loader_get(loader, entry, KEYS[role]);
        lists[role] = loader_items(loader, list);
        keys[role] = lists[role].count ? list->key : NULL;
    }
    if (keys[ROLE_PEER] && (keys[ROLE_LEADER] || keys[ROLE_FOLLOWER])) {
        loader_fail(loader, keys[ROLE_PEER],
                    "a constraint has leaders and followers, or peers, but not both");
    } else if (keys[ROLE_LEADER] && !keys[ROLE_FOLLOWER]) {
        loader_fail(loader, keys[ROLE_LEADER], "a constraint with leaders needs followers too");
    } else if (keys[ROLE_FOLLOWER] && !keys[ROLE_LEADER]) {
        loader_fail(loader, keys[ROLE_FOLLOWER], "a constraint with followers needs leaders too");
    }
    for (Role role = ROLE_LEADER; role <= ROLE_PEER; role++) {
        VEC_EACH (item, &lists[role]) {
            read_role(loader, rule, constraint, item, role);
        }
    }
    if (keys[ROLE_PEER] && is_lone_value(constraint)) {
        loader_fail(loader, keys[ROLE_PEER], "a peer needs another peer");
    }
}

static void read_constraint(Loader *loader, const Spot *entry) {
    if (!loader_check_keys(loader, entry,
                           "context inv leaders followers peers bounds message reason severity")) {
        return;
    }
    const EntityType *context = loader_type(loader, loader_require(loader, entry, "context"));
    const Formula *invariant =
        context ? loader_formula(loader, loader_require(loader, entry, "inv"), context, FORMULA_CONDITION)
                : NULL;
    Rule *rule = invariant ? loader_add_rule(loader, entry, context) : NULL;
    if (!rule) {
        return;
    }
    Constraint *constraint = ARENA_NEW(loader->arena, Constraint);
    constraint->invariant = invariant;
    VEC_EACH (route, &invariant->reads) {
        const Member *step = (*route)->step;
        const bool reads_deployed =
            step->kind == MEMBER_ATTRIBUTE && ((const Attribute *)step->definition)->is_deployed;
        constraint->uses_links |= step->kind == MEMBER_LINK || step->kind == MEMBER_INVERSE || reads_deployed;
    }
    rule->constraint = constraint;
    read_roles(loader, rule, constraint, entry);
    constraint->bounds = load_bounds(loader, rule, loader_get(loader, entry, "bounds"));
    loader_read_message(loader, rule, entry);
}

void load_constraints(Loader *loader) {
    const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, "constraints"));
    VEC_EACH (entry, &entries) {
        read_constraint(loader, entry);
    }
}
