#include "language/load_bounds.h"

static bool may_follow(const Constraint *constraint, const Attribute *attribute) {
    VEC_EACH (spec, &constraint->roles) {
        const bool covers_it = spec->attribute ? spec->attribute == attribute
                                               : spec->entities->root->type.class == &attribute->owner->class;
        if (spec->role != ROLE_LEADER && covers_it) {
            return true;
        }
    }
    return false;
}

static const Formula *read_limit(Loader *loader, const Spot *scalar, const Attribute *attribute) {
    const Formula *limit = loader_formula(loader, scalar, attribute->owner, FORMULA_ANY);
    if (limit && (limit->root->type.shape != SHAPE_ONE || !sort_is_number(limit->root->type.sort))) {
        loader_fail(loader, scalar->written, "expected a number, but this is %.*s",
                    STR_ARG(type_describe(loader->arena, limit->root->type)));
    }
    return limit;
}

static void read_limits(Loader *loader, const Rule *rule, const Spot *entry, BoundSpec *spec) {
    const Spot *of = loader_require(loader, entry, "of");
    if (!loader_text(loader, of).data) {
        return;
    }
    const Attribute *attribute = loader_qualified_attribute(loader, of->written, rule->context);
    if (!attribute) {
        return;
    }
    if (!sort_is_number(attribute->member.type.sort) || !may_follow(rule->constraint, attribute)) {
        loader_fail(loader, of->written, "a bound is of a number that follows in this constraint");
    }
    spec->attribute = attribute;
    spec->when =
        loader_formula(loader, loader_get(loader, entry, "when"), attribute->owner, FORMULA_CONDITION);
    spec->min = read_limit(loader, loader_get(loader, entry, "min"), attribute);
    spec->max = read_limit(loader, loader_get(loader, entry, "max"), attribute);
    if (!spec->min && !spec->max) {
        loader_fail(loader, entry->written, "this bound needs a min or a max");
    }
}

BoundSpecs load_bounds(Loader *loader, const Rule *rule, const Spot *list) {
    BoundSpecs specs = {0};
    const SpotList entries = loader_items(loader, list);
    VEC_EACH (entry, &entries) {
        const Spot *invariant = entry->node->kind == NODE_MAPPING ? loader_get(loader, entry, "inv") : NULL;
        if (!loader_check_keys(loader, entry, invariant ? "inv reason" : "of when min max inv reason")) {
            break;
        }
        BoundSpec spec = {.reason = str_trim(loader_text(loader, loader_require(loader, entry, "reason")))};
        if (invariant) {
            spec.invariant = loader_formula(loader, invariant, rule->context, FORMULA_CONDITION);
        } else {
            read_limits(loader, rule, entry, &spec);
        }
        VEC_PUSH(loader->arena, &specs, spec);
    }
    return specs;
}
