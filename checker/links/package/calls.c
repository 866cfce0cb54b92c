#include "links/package/calls.h"

#include "evidence/weigh.h"
#include "links/package/reads.h"
#include "links/package/templates.h"
#include "model/renames.h"

/* All that may be installed with the package. Their named templates share one namespace. */
static Packages family_of(Package *package) {
    Packages family = package_with_parts(package);
    const Packages users = package_with_users(package);
    VEC_EACH (user, &users) {
        const Packages more = package_with_parts(*user);
        VEC_EACH (member, &more) {
            packages_add(package->linker->arena, &family, *member);
        }
    }
    return family;
}

static Entities defines_named(Package *package, Str name) {
    const Packages own = package_with_parts(package);
    Actions defines = packages_find_defines(&own, name);
    if (!defines.count) {
        const Packages family = family_of(package);
        defines = packages_find_defines(&family, name);
    }
    Entities entities = {0};
    VEC_EACH (define, &defines) {
        const Entity *entity = word_entity(package->linker, (*define)->name);
        if (entity) {
            VEC_PUSH(package->linker->arena, &entities, entity);
        }
    }
    return entities;
}

/* By custom, "shop.labels" belongs to the chart "shop". */
static Str prefix_of(Str name) {
    return str_slice(name, 0, str_find(name, STR("."), 0));
}

static bool owns_prefix(Package *package, Str prefix) {
    VEC_EACH (define, &package_templates(package)->defines) {
        if (str_equal(prefix_of((*define)->name->text), prefix)) {
            return true;
        }
    }
    return str_equal(field_text((Field){package->root, package->layout->root_name}), prefix);
}

static Str call_name(const Entity *call) {
    return field_text((Field){call, type_name_attribute(call->type)});
}

static bool calls_outside(Package *package, Str prefix) {
    Entities calls = {0};
    if (package) {
        package_add_entities(package, package->layout->call, &calls);
    }
    VEC_EACH (call, &calls) {
        if (str_equal(prefix_of(call_name(*call)), prefix) &&
            !defines_named(package, call_name(*call)).count) {
            return true;
        }
    }
    return false;
}

static bool had_unseen_part(const Package *package, Str own_name) {
    Package *old = package_counterpart(package);
    for (size_t i = 0; old && i < package_parts(old)->count; i++) {
        const Part *part = &package_parts(old)->items[i];
        if (!part->package && str_equal(part->own_name, own_name)) {
            return true;
        }
    }
    return false;
}

/* What of the family cannot be read. */
typedef struct Unseen {
    bool has_part;
    bool has_likely_giver; /* a part that has the prefix for its name or is new, or a template that does not
                              parse */
    bool prefix_is_seen;   /* a package that is here owns the prefix */
} Unseen;

static Unseen unseen_around(Package *package, Str prefix) {
    const Packages family = family_of(package);
    Unseen unseen = {0};
    VEC_EACH (member, &family) {
        unseen.has_likely_giver |= package_templates(*member)->is_incomplete;
        unseen.prefix_is_seen |= owns_prefix(*member, prefix);
        VEC_EACH (part, package_parts(*member)) {
            unseen.has_part |= !part->package;
            unseen.has_likely_giver |= !part->package && (str_equal(part->own_name, prefix) ||
                                                          !had_unseen_part(*member, part->own_name));
        }
    }
    return unseen;
}

/* Whether a part or a user of the package that is not here may define the name. */
static bool may_be_defined_elsewhere(Package *package, Str name) {
    const Str prefix = prefix_of(name);
    const Unseen unseen = unseen_around(package, prefix);
    if (unseen.has_likely_giver || (unseen.has_part && !unseen.prefix_is_seen)) {
        return true;
    }
    // A repository often publishes the library that its other charts fetch.
    const Packages likely = package_with_likely_parts(package);
    if (packages_find_defines(&likely, name).count) {
        return true;
    }
    return (unseen.has_part || !unseen.prefix_is_seen) && calls_outside(package_counterpart(package), prefix);
}

/* The body of the innermost define around the word, or else of its template. */
static const Actions *body_around(const Word *word) {
    const Actions *body = &word->template->body;
    VEC_EACH (define, &word->template->defines) {
        if ((*define)->span.end <= word->span.start && word->span.start < (*define)->end) {
            body = &(*define)->body;
        }
    }
    return body;
}

static bool is_conditional(const Package *package, const Entity *call) {
    const Word *word = entity_word(package->linker, call);
    VEC_EACH (action, &word->template->actions) {
        if ((*action)->kind == ACTION_IF && (*action)->span.end <= word->span.start &&
            word->span.start < (*action)->end) {
            return true;
        }
    }
    return false;
}

typedef enum Liveness { NOT_A_TEMPLATE, UNUSED, RENDERED } Liveness;

static Liveness liveness_of(Package *package, const Entity *call) {
    package_template_of(package, call->parent);
    const Word *word = entity_word(package->linker, call);
    const Packages users = package_with_users(package);
    Liveness liveness = NOT_A_TEMPLATE;
    for (size_t i = 0; word && i < users.count && liveness != RENDERED; i++) {
        const Flow *flow = package_reads(users.items[i])->flow;
        const Actions *body = body_around(word);
        if (map_get(&flow->reached, KEY_OF(body))) {
            liveness = flow_renders(flow, body) || package_is_library(package) ? RENDERED : UNUSED;
        }
    }
    return liveness;
}

static void follow_define(Package *package, Binding *binding) {
    const Entity *define = entity_counterpart(binding->lost.items[0]);
    if (!define || !entity_is_renamed(define)) {
        return;
    }
    const Entities found = defines_named(package, call_name(define));
    if (entities_contain(&found, define)) {
        binding->state = BINDING_FOLLOWS;
        binding->signs = rename_signs(package->linker->model, define);
        VEC_PUSH(package->linker->arena, &binding->targets, define);
    }
}

static Binding judge_missing(Package *package, const Entity *call) {
    const Str name = call_name(call);
    Package *old = package_counterpart(package);
    Binding binding = {.state = BINDING_DELETED, .lost = old ? defines_named(old, name) : (Entities){0}};
    if (binding.lost.count) {
        follow_define(package, &binding);
    } else if (entity_counterpart(call) && str_equal(call_name(entity_counterpart(call)), name)) {
        return (Binding){.state = BINDING_DANGLING};
    } else if (package_is_library(package) || entity_has_skipped_counterpart_file(call)) {
        return (Binding){0};
    } else {
        binding.state = BINDING_NEW;
        package_add_entities(package, package->layout->template, &binding.search.containers);
    }
    const Liveness liveness = liveness_of(package, call);
    const bool may_exist = may_be_defined_elsewhere(package, name);
    if (liveness == NOT_A_TEMPLATE || (may_exist && binding.state != BINDING_FOLLOWS)) {
        return (Binding){0};
    }
    // A chart that renames its own copy of a library's template may mean the calls to go to the library.
    const bool may_be_copy =
        may_exist && !str_equal(prefix_of(name), prefix_of(call_name(binding.targets.items[0])));
    // `include "extra_config"` under a switch is how a chart lets a parent add something.
    const bool may_be_hook =
        binding.state == BINDING_NEW && !str_contains(name, STR(".")) && is_conditional(package, call);
    binding.signs |= sign_if(liveness == RENDERED && !may_exist && !may_be_hook, SIGN_HERE_BY_NATURE) |
                     sign_if(may_be_copy, SIGN_UNSTATED);
    return binding;
}

Binding call_binding(Linker *linker, const PackageLayout *layout, const Entity *call, Revision revision) {
    const Packages homes = packages_of_word(linker, layout, call, revision);
    if (!homes.count || !call_name(call).data) {
        return (Binding){0};
    }
    const Entities defines = defines_named(homes.items[0], call_name(call));
    if (defines.count) {
        return (Binding){.state = BINDING_HOLDS, .targets = defines};
    }
    return revision == HEAD ? judge_missing(homes.items[0], call) : (Binding){.state = BINDING_DANGLING};
}

void add_calls_around(Package *package, Entities *found) {
    Arena *arena = package->linker->arena;
    const Packages family = family_of(package);
    VEC_EACH (member, &family) {
        package_add_entities(*member, package->layout->call, found);
        const ModelFiles others =
            model_files_mentioning(package->linker->model, package_files(*member), STR("include"));
        VEC_EACH (file, &others) {
            entity_add_nested(arena, file_entity(*file), package->layout->call, found);
        }
        VEC_EACH (values, package_overrides(*member)) {
            entity_add_nested(arena, *values, package->layout->call, found);
        }
    }
}
