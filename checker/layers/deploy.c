#include "layers/deploy.h"

#include "layers/copy.h"
#include "layers/inputs.h"
#include "layers/steps.h"
#include "links/copies.h"
#include "model/distances.h"
#include "model/leaders.h"
#include "support/limits.h"

static void mark_units(const Inclusions *inclusions, bool *is_marked) {
    VEC_EACH (inclusion, inclusions) {
        is_marked[(*inclusion)->unit->id] = true;
    }
}

/* Then its units deploy what they did. */
static bool is_only_renamed(Linker *linker, const ModelFile *file) {
    const SourceFile *own = file->source;
    if (!own->is_verbatim || !file_is_renamed_in_place(linker->model, file)) {
        return false;
    }
    return !file_changes_units(linker, own->in[HEAD] ? file : entity_counterpart(file_entity(file))->file);
}

static bool *units_with_changes(Linker *linker, const UnitList *units) {
    bool *has_change = ARENA_ARRAY(linker->arena, bool, units->count + 1);
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &linker->model->changed_files[revision]) {
            if (!is_only_renamed(linker, *file)) {
                mark_units(file_inclusions(linker, *file, revision), has_change);
            }
        }
    }
    VEC_EACH (unit, units) {
        has_change[(*unit)->id] |=
            !source_is_shared((*unit)->root->file->source) && !is_only_renamed(linker, (*unit)->root->file);
    }
    return has_change;
}

static void mark_units_that_share_files(const View *view, bool *is_reached, bool *is_file_seen) {
    const Inclusions layers = unit_layers(view);
    VEC_EACH (layer, &layers) {
        VEC_EACH (file, &(*layer)->included) {
            if (!is_file_seen[(*file)->file->id]) {
                is_file_seen[(*file)->file->id] = true;
                mark_units(file_inclusions(view->linker, (*file)->file, view->revision), is_reached);
            }
        }
    }
}

static const bool *reached_units(Linker *linker, const UnitList *units, const Entities *touched) {
    const bool *has_change = units_with_changes(linker, units);
    bool *is_reached = arena_copy(linker->arena, has_change, (units->count + 1) * sizeof(bool));
    bool *is_file_seen = ARENA_ARRAY(linker->arena, bool, linker->model->file_count + 1);
    VEC_EACH (unit, units) {
        if (has_change[(*unit)->id]) {
            mark_units_that_share_files(&(View){.linker = linker, .revision = HEAD, .unit = *unit},
                                        is_reached, is_file_seen);
        }
    }
    const Fields leaders = changed_leaders(linker->model);
    const Entities inputs = inputs_that_name(linker, &leaders);
    VEC_EACH (input, &inputs) {
        mark_units(entity_inclusions(linker, *input, HEAD), is_reached);
    }
    VEC_EACH (entity, touched) {
        mark_units(entity_inclusions(linker, *entity, HEAD), is_reached);
    }
    return is_reached;
}

UnitList units_to_deploy(Linker *linker, const Entities *touched) {
    const UnitList units = all_units(linker);
    const bool *is_reached = touched ? reached_units(linker, &units, touched) : NULL;
    UnitList chosen = {0};
    VEC_EACH (unit, &units) {
        const View base = {.linker = linker, .revision = BASE, .unit = *unit};
        const View head = {.linker = linker, .revision = HEAD, .unit = *unit};
        if ((!touched || is_reached[(*unit)->id]) && (unit_has_steps(&head) || unit_has_steps(&base))) {
            VEC_PUSH(linker->arena, &chosen, *unit);
        }
    }
    return chosen;
}

typedef struct Deployment {
    Linker *linker;
    Copier copier;
    Map pairs; /* CopyPairs by what they hold, since units often deploy the same */
    Build builds[REVISIONS];
} Deployment;

/* The drafts of one written document. A unit may include it more than once. */
typedef struct Versions {
    Drafts of[REVISIONS];
    bool is_altered;
} Versions;

typedef void EntityMark(const View *view, const Entity *entity);

/* Entities of other types, such as the user's own, stand in the same document. */
static void mark_document(const View *view, const Entity *document, EntityMark *mark) {
    mark(view, document);
    const Entity *parent = document->parent;
    const Node *node = model_syntax(view->linker->model, document->file)->nodes[document->node];
    const Node *const *nodes = document->file->syntax->nodes;
    for (size_t i = parent->index + 1; i < parent->end; i = parent->file->entities.items[i]->end) {
        const Entity *other = parent->file->entities.items[i];
        const bool is_inside =
            document->inner_node ? other->node == document->node && other->inner_node == document->inner_node
                                 : other->node >= document->node && nodes[other->node]->end <= node->end;
        if (is_inside) {
            mark(view, other);
        }
    }
}

static Affixes names_of(Deployment *deployment, const Tracked *tracked, Field name) {
    Arena *arena = deployment->linker->model->arena;
    Affixes names = {0};
    VEC_EACH (form, &tracked->forms) {
        const Affix affix = {.prefix = str_copy(arena, form->prefix),
                             .suffix = str_copy(arena, form->suffix),
                             .core = form->core
                                         ? origins_field_of(&deployment->copier.origins, form->core, name)
                                         : (Field){0}};
        VEC_PUSH(arena, &names, affix);
        copies_add_alias(deployment->linker, name, affix_apply(arena, &affix, name));
    }
    return names;
}

static const Inclusion *inclusion_of_copy(Deployment *deployment, const Draft *draft, const ModelFile *copy) {
    const Entity *document = copy_document(copy, draft->entity);
    Inclusion inclusion = *draft->inclusion;
    VEC_EACH (tracked, &draft->tracked) {
        if (document && tracked->patched_in && tracked->is_affixed) {
            inclusion.renamed = tracked->attribute;
            inclusion.names = names_of(deployment, tracked, (Field){document, tracked->attribute});
        } else if (tracked->patched_in) {
            inclusion.reset = tracked->attribute;
            inclusion.reset_by = tracked->is_set_since ? tracked->patched_in : NULL;
        }
    }
    return inclusion.renamed || inclusion.reset
               ? arena_copy(deployment->linker->model->arena, &inclusion, sizeof inclusion)
               : draft->inclusion;
}

static const CopyPair *copies_of(Deployment *deployment, const Deployed *sides, bool is_deleted) {
    Linker *linker = deployment->linker;
    const uint64_t key[] = {deployed_hash(&sides[BASE]), deployed_hash(&sides[HEAD]), is_deleted};
    CopyPair *pair = MAP_ENSURE(linker->arena, &deployment->pairs, KEY_OF(key), CopyPair);
    if (pair->of[BASE] || pair->of[HEAD]) {
        return pair;
    }
    *pair = copier_make(&deployment->copier, sides, is_deleted);
    Literals *literals = &deployment->copier.origins.literals;
    VEC_EACH (literal, literals) {
        copies_add_literal(linker, *literal);
    }
    literals->count = 0;
    if (pair->of[BASE]) {
        copies_add_file(linker, pair->of[BASE]);
    }
    if (pair->of[HEAD] && pair->of[HEAD] != pair->of[BASE]) {
        copies_add_file(linker, pair->of[HEAD]);
    }
    return pair;
}

static void note_patches(Deployment *deployment, const ModelFile *old, const Draft *draft) {
    VEC_EACH (patch, &draft->patches) {
        copies_note_patch(deployment->linker, old, *patch);
    }
}

/* Either draft may be NULL. A document that is altered in one revision gets a copy in both, so that a link
 * finds the counterpart of its target in the same unit. */
static void deploy_document(Deployment *deployment, Draft *const *drafts) {
    Deployed sides[REVISIONS] = {{0}};
    bool is_deleted = false;
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        Draft *draft = drafts[revision];
        if (draft) {
            mark_document(&deployment->builds[revision].view, draft->entity, copies_supersede);
            is_deleted |= draft->is_deleted;
        }
        if (draft && !draft->is_deleted) {
            sides[revision] = (Deployed){draft, draft_finish(&deployment->builds[revision], draft)};
        }
    }
    const CopyPair *pair =
        sides[BASE].root || sides[HEAD].root ? copies_of(deployment, sides, is_deleted) : NULL;
    for (Revision revision = BASE; pair && revision < REVISIONS; revision++) {
        const ModelFile *copy = pair->of[revision];
        const Draft *draft = drafts[revision];
        if (!copy || !draft) {
            continue;
        }
        units_add_copy(deployment->linker, copy, inclusion_of_copy(deployment, draft, copy), revision);
        if (draft->is_obscured) {
            copies_obscure(&deployment->builds[revision].view, file_entity(copy));
        }
    }
    if (pair && pair->of[BASE] && pair->of[BASE] != pair->of[HEAD] && drafts[HEAD]) {
        note_patches(deployment, pair->of[BASE], drafts[HEAD]);
    }
}

static bool has_same_layers(const Inclusion *old, const Inclusion *new) {
    while (old && new &&entity_counterpart(old->layer) == new->layer) {
        old = old->outer;
        new = new->outer;
    }
    return !old && !new;
}

/* Takes it out of `olds`. NULL when there is none. */
static Draft *take_earlier_draft(Drafts *olds, const Draft *new) {
    VEC_EACH (old, olds) {
        if (*old && (!new || has_same_layers((*old)->inclusion, new->inclusion))) {
            Draft *taken = *old;
            *old = NULL;
            return taken;
        }
    }
    return NULL;
}

/* With a base under the overlays oak and pine, adding elm before them must not turn oak's copy into elm's.
 * Drafts that come through different layers are paired in their order. */
static void deploy_versions(Deployment *deployment, Versions *versions, Arena *scratch) {
    Drafts *olds = &versions->of[BASE];
    const Drafts *news = &versions->of[HEAD];
    Draft **earlier = ARENA_ARRAY(scratch, Draft *, news->count + 1);
    for (size_t i = 0; i < news->count; i++) {
        earlier[i] = take_earlier_draft(olds, news->items[i]);
    }
    for (size_t i = 0; i < news->count; i++) {
        Draft *old = earlier[i] ? earlier[i] : take_earlier_draft(olds, NULL);
        deploy_document(deployment, (Draft *const[REVISIONS]){old, news->items[i]});
    }
    VEC_EACH (old, olds) {
        if (*old) {
            deploy_document(deployment, (Draft *const[REVISIONS]){*old, NULL});
        }
    }
}

static void deploy_drafts(Deployment *deployment, Arena *scratch) {
    Map by_document = {0};
    VEC(Versions *) all = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        const Build *build = &deployment->builds[revision];
        VEC_EACH (item, &build->all) {
            const Entity *entity = (*item)->entity;
            const Entity *key =
                revision == BASE && entity_counterpart(entity) ? entity_counterpart(entity) : entity;
            Versions *versions = MAP_ENSURE(scratch, &by_document, KEY_OF(key), Versions);
            if (!versions->of[BASE].count && !versions->of[HEAD].count) {
                VEC_PUSH(scratch, &all, versions);
            }
            VEC_PUSH(scratch, &versions->of[revision], *item);
            versions->is_altered |= (*item)->is_altered;
        }
        VEC_EACH (fragment, &build->consumed) {
            mark_document(&build->view, *fragment, copies_supersede);
        }
    }
    VEC_EACH (versions, &all) {
        if ((*versions)->is_altered) {
            deploy_versions(deployment, *versions, scratch);
        }
    }
}

static void deploy_unit(Deployment *deployment, const Unit *unit, const Pending *pending) {
    Linker *linker = deployment->linker;
    Arena scratch = {0};
    PieceArena memory = {&scratch, LIMIT_UNIT_PIECES};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        const View view = {.linker = linker, .revision = revision, .unit = unit};
        const PieceReader reader = {&memory, linker->model, revision == HEAD ? pending : NULL};
        deployment->builds[revision] = build_unit(&view, &reader);
    }
    const bool is_complete = memory.pieces_left > 0;
    if (is_complete) {
        memory.pieces_left = SIZE_MAX; // What is left to do only reads documents as they are written.
        deploy_drafts(deployment, &scratch);
    }
    const Build *head = &deployment->builds[HEAD];
    VEC_EACH (draft, &head->all) {
        if ((*draft)->is_obscured || !is_complete) {
            mark_document(&head->view, (*draft)->entity, copies_obscure);
        }
    }
    arena_free(&scratch);
}

void deploy_units(Linker *linker, const UnitList *units, const Pending *pending) {
    Deployment deployment = {
        .linker = linker,
        .copier = {.model = linker->model,
                   .origins = {.arena = linker->model->arena, .scratch = linker->arena}}};
    VEC_EACH (unit, units) {
        if (model_may_go_on(linker->model, (*unit)->root->file)) {
            deploy_unit(&deployment, *unit, pending);
        }
    }
}
