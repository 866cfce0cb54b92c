#include "links/package/link.h"

#include "links/package/calls.h"
#include "links/package/files.h"
#include "links/package/keys.h"
#include "links/package/reads.h"
#include "links/package/words.h"
#include "model/renames.h"

/* The packages of the head in which the change does each of these, and those that use them. */
typedef struct PackageReach {
    Packages keys;    /* it removes or renames a key or a part */
    Packages reads;   /* that, or it alters what the templates read or call */
    Packages defines; /* it removes or renames a named template or a part */
    Packages files;   /* it removes or moves a file */
} PackageReach;

static void add_with_users(Packages *packages, Package *package) {
    const Packages users = package_with_users(package);
    VEC_EACH (user, &users) {
        packages_add(package->linker->arena, packages, *user);
    }
}

static bool is_of_layout(const PackageLayout *layout, const Entity *entity) {
    const EntityType *type = entity->type;
    return !entity->parent || type == layout->key || type == layout->part || type == layout->root ||
           type == layout->read || type == layout->call || type == layout->define;
}

static void note_loss(PackageReach *reach, Package *package, const Entity *old) {
    const PackageLayout *layout = package->layout;
    const bool is_part = old->type == layout->part || old->type == layout->root;
    if (!old->parent) {
        packages_add(package->linker->arena, &reach->files, package);
        return;
    }
    add_with_users(&reach->reads, package);
    if (old->type == layout->key || is_part) {
        add_with_users(&reach->keys, package);
    }
    if (old->type == layout->define || is_part) {
        packages_add(package->linker->arena, &reach->defines, package);
    }
}

/* A package that is gone is a loss to those that used it. */
static void note_loss_in(PackageReach *reach, Package *old_package, const Entity *old) {
    Package *package = package_counterpart(old_package);
    if (package) {
        note_loss(reach, package, old);
    } else if (old == old_package->root) {
        const Packages users = package_with_users(old_package);
        VEC_EACH (user, &users) {
            if (package_counterpart(*user)) {
                note_loss(reach, package_counterpart(*user), old);
            }
        }
    }
}

static bool is_lost(const Entity *old) {
    return !entity_counterpart(old) || (old->parent && entity_is_renamed(old)) ||
           !str_equal(old->file->source->path, entity_counterpart(old)->file->source->path);
}

static const PackageReach *reach_of(Linker *linker, const PackageLayout *layout) {
    PackageReach *reach = map_get(&linker->packages, KEY_OF(layout));
    if (reach) {
        return reach;
    }
    reach = MAP_ENSURE(linker->arena, &linker->packages, KEY_OF(layout), PackageReach);
    VEC_EACH (old, &linker->model->changed[BASE]) {
        Package *package =
            is_of_layout(layout, *old) && is_lost(*old) ? package_around(linker, layout, *old, BASE) : NULL;
        if (package) {
            note_loss_in(reach, package, *old);
        }
    }
    return reach;
}

static Binding home_binding(Linker *linker, const PackageLayout *layout, const Entity *source,
                            Revision revision) {
    const Package *package = package_around(linker, layout, source, revision);
    Binding binding = {0};
    if (package) {
        binding.state = BINDING_HOLDS;
        VEC_PUSH(linker->arena, &binding.targets, package->root);
    }
    return binding;
}

static Binding binding_in_role(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    const PackageLayout *layout = link->package->layout;
    switch (link->package->role) {
    case PACKAGE_HOME:
        return home_binding(linker, layout, source, revision);
    case PACKAGE_READ:
        VEC_EACH (package, &reach_of(linker, layout)->keys) {
            package_reads(*package);
        }
        return read_binding(linker, layout, source, revision);
    case PACKAGE_CALL:
        return call_binding(linker, layout, source, revision);
    case PACKAGE_KEY:
    case PACKAGE_SECTION:
        return key_binding(linker, link->package, &reach_of(linker, layout)->reads, source, revision);
    default:
        return file_binding(linker, link, source, revision);
    }
}

Binding package_binding(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    View view = {.linker = linker, .revision = revision};
    if (link->when && !view_test(&view, link->rule, link->when, source)) {
        return (Binding){0};
    }
    Binding binding = binding_in_role(linker, link, source, revision);
    if (binding.state == BINDING_FOLLOWS) {
        const Entity *target = binding.targets.items[0];
        binding_weigh_identity(linker, &binding, binding.signs);
        binding.renamed = binding.state == BINDING_PERHAPS && target->parent ? target : NULL;
    }
    const bool is_missing = binding.state != BINDING_FOLLOWS && binding.state != BINDING_DIVERGES;
    binding.signs &= SIGN_UNSTATED | sign_if(is_missing, SIGN_HERE_BY_NATURE);
    return binding;
}

Obstacle package_equations(const View *view, const Link *link, const Entity *source, const Entity *target,
                           Equations *equations) {
    if (!link->match.count) {
        return OBSTACLE_NONE;
    }
    Equation equation = {.follower = {source, link->match.items[0].from}, .may_edit = true};
    if (target->parent) {
        equation.leader = (Field){target, link->match.items[0].to};
    } else {
        equation.prefix = file_spelling(view->linker, link, source, target);
    }
    VEC_PUSH(view->linker->arena, equations, equation);
    return equation.leader.entity || equation.prefix.data ? OBSTACLE_NONE : OBSTACLE_MISSING;
}

Entities package_sources(Linker *linker, const Link *link, const Entity *target, Revision revision) {
    const PackageRole role = link->package->role;
    Package *package = package_around(linker, link->package->layout, target, revision);
    const bool is_about_keys = role == PACKAGE_READ || role == PACKAGE_KEY || role == PACKAGE_SECTION;
    const Packages users = package && is_about_keys ? package_with_users(package) : (Packages){0};
    Entities found = {0};
    VEC_EACH (user, &users) {
        if (role == PACKAGE_READ) {
            add_reads_of(*user, target, &found);
        } else {
            add_given_keys(*user, &found);
        }
    }
    if (package && role == PACKAGE_CALL) {
        add_calls_around(package, &found);
    } else if (package && !is_about_keys) {
        package_add_entities(package, link->from, &found);
    }
    entities_normalize(&found);
    return found;
}

static bool has_losses_inside(Package *package) {
    const Packages all = package_with_parts(package);
    VEC_EACH (member, &all) {
        if (package_has_losses(*member)) {
            return true;
        }
    }
    return false;
}

void package_add_touched_sources(Linker *linker, const Link *link, Entities *found) {
    const PackageReach *reach = reach_of(linker, link->package->layout);
    switch (link->package->role) {
    case PACKAGE_READ:
        found->count = 0; // A word that the author changed can break only with a key.
        VEC_EACH (package, &reach->keys) {
            add_troubled_reads(*package, found);
        }
        break;
    case PACKAGE_KEY:
    case PACKAGE_SECTION:
        VEC_EACH (package, &reach->reads) {
            if (has_losses_inside(*package)) {
                add_given_keys(*package, found);
            }
        }
        break;
    case PACKAGE_CALL:
        VEC_EACH (package, &reach->defines) {
            add_calls_around(*package, found);
        }
        break;
    case PACKAGE_FILE:
    case PACKAGE_TEMPLATE:
        VEC_EACH (package, &reach->files) {
            package_add_entities(*package, link->from, found);
        }
        break;
    default:
        break;
    }
}
