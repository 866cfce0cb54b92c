#include "validate/leftovers.h"

#include "links/family.h"
#include "links/units.h"
#include "model/renames.h"
#include "support/names.h"
#include "support/path.h"
#include "validate/identifiers.h"
#include "validate/inferred.h"
#include "validate/mention.h"
#include "validate/named_values.h"

enum { MOST_GUESSES_PER_RENAME = 5, MOST_GUESSES = 25 };

typedef struct LeftoverSearch {
    Validation *validation;
    Map searched; /* by old name and file */
    NamedValues values;
    size_t guesses;
} LeftoverSearch;

/* One old name, and the file in which it is being looked for. */
typedef struct OldName {
    LeftoverSearch *search;
    Field renamed;
    Str name;
    bool takes_words;    /* inside longer values too */
    bool is_distinctive; /* it means this one thing, wherever it stands */
    bool is_shared;      /* something of another kind still has the name */
    size_t guesses;
    Instance *last_guess;
    ModelFile *file;
} OldName;

static bool shares_unit_or_folder(Linker *linker, const Entity *entity, const ModelFile *file) {
    if (!entity_has_units(linker, entity, HEAD)) {
        return str_equal(entity_folder(entity), path_folder(file->source->path));
    }
    VEC_EACH (inclusion, file_inclusions(linker, file, HEAD)) {
        if (unit_holds(linker, (*inclusion)->unit, entity, HEAD)) {
            return true;
        }
    }
    return false;
}

/* An edit to a base must suit every overlay of it. */
static bool is_in_all_units_of(Linker *linker, const Entity *entity, const ModelFile *file) {
    VEC_EACH (inclusion, file_inclusions(linker, file, HEAD)) {
        if (!unit_holds(linker, (*inclusion)->unit, entity, HEAD)) {
            return false;
        }
    }
    return true;
}

static bool lies_in_entity(const Entity *entity, const ModelFile *file, const Node *node) {
    return entity->file->source == file->source && node_holds(file->syntax->nodes[entity->node], node);
}

/* The fixed part of the key that people call its kind: Secret. */
static Str kind_of(const Entity *entity) {
    VEC_EACH (attribute, &entity->type->attributes) {
        if ((*attribute)->is_key && (*attribute)->is_fixed) {
            return field_text((Field){entity, *attribute});
        }
    }
    return STR_NONE;
}

/* For a Secret: `secretName: db`, `existingSecret: db` and `secretRef: {name: db}`. */
static bool field_says_kind(const OldName *old_name, const Spot *spot) {
    const Str kind = kind_of(old_name->renamed.entity);
    const bool is_item = !spot->key && spot->parent;
    const Spot *entry = is_item ? spot->parent : spot;
    const bool is_name = str_is(spot_key_text(entry), "name") && entry->parent;
    entry = is_name ? entry->parent : entry;
    Str key = spot_key_text(!entry->key && entry->parent ? entry->parent : entry);
    bool is_explicit = is_name;
    static const char *const ENDINGS[] = {"s", "Name", "_name", "Ref"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        if (str_ends(key, str_from(ENDINGS[i]))) {
            key.length -= strlen(ENDINGS[i]);
            is_explicit |= i > 0;
        }
    }
    return kind.length && key.length >= kind.length + !is_explicit &&
           names_have_same_words(str_skip(key, key.length - kind.length), kind);
}

/* A mention that the author has just written is meant as it stands. */
static bool was_there_before(const OldName *old_name, const Spot *spot) {
    const Entity *old = entity_counterpart(file_entity(old_name->file));
    if (old_name->file->source->is_verbatim) {
        return !old->file->skip;
    }
    if (!old || old->file == old_name->file || !old->file->syntax || old->file->skip) {
        return old && old->file == old_name->file;
    }
    const FileSyntax *syntax = old->file->syntax;
    for (uint32_t i = 0; i < syntax->tree.node_count; i++) {
        const Node *node = syntax->nodes[i];
        const Node *key = str_equal(node_text(node), node_text(spot->node)) ? node_key(node) : NULL;
        if (str_equal(node_text(node), node_text(spot->node)) &&
            (spot->written != spot->node ||
             str_equal(key ? node_text(key) : STR_NONE, spot_key_text(spot)))) {
            return true;
        }
    }
    return false;
}

/* An author who has written the new name into this document may have left the old one on purpose:
 *     modelRef: pond-summary
 *     args: [--alias, heron-small] */
static bool stands_beside_new_name(const OldName *old_name, const Spot *spot) {
    const Node *root = spot->written;
    while (root->parent) {
        root = root->parent;
    }
    return node_has_value(root, field_text(old_name->renamed));
}

static bool holds_as_name(const Node *node, Str text) {
    for (const Node *child = node_children(node); child; child = child->next) {
        if (holds_as_name(child, text)) {
            return true;
        }
    }
    const Node *key = str_equal(node_text(node), text) ? node_key(node) : NULL;
    return key && (str_is(node_text(key), "name") || str_ends(node_text(key), STR("Name")));
}

/* What it makes may have kept the name:
 *     metadata: {name: pond-sync}
 *     spec: {destination: {name: pond-login}} */
static bool renamed_still_says_name(const OldName *old_name) {
    const Entity *entity = old_name->renamed.entity;
    const FileSyntax *syntax = model_syntax(old_name->search->validation->model, entity->file);
    return holds_as_name(syntax->nodes[entity->node], old_name->name);
}

/* A CephCluster "rook-ceph" in the namespace "rook-ceph" leaves open which of the two a mention means. */
static bool is_other_part_of_key(const OldName *old_name) {
    const Entity *entity = old_name->renamed.entity;
    VEC_EACH (attribute, &entity->type->attributes) {
        if ((*attribute)->is_key && str_equal(field_text((Field){entity, *attribute}), old_name->name)) {
            return true;
        }
    }
    return false;
}

static Signs signs_of(const OldName *old_name, const Spot *spot, bool is_whole) {
    Validation *validation = old_name->search->validation;
    // Another tool's file, which no unit holds, may have its own use for the name.
    const bool is_deployed_text = file_is_of_known_format(old_name->file) ||
                                  file_inclusions(validation->linker, old_name->file, HEAD)->count;
    const bool means_one_thing = old_name->is_distinctive && is_deployed_text &&
                                 !stands_beside_new_name(old_name, spot) &&
                                 !renamed_still_says_name(old_name) && !is_other_part_of_key(old_name);
    const bool is_telling = is_whole && old_name->renamed.attribute->mentions == MENTIONS_UNIT &&
                            (means_one_thing || field_says_kind(old_name, spot)) &&
                            is_in_all_units_of(validation->linker, old_name->renamed.entity, old_name->file);
    return sign_if(!is_telling, SIGN_UNSTATED) | rename_signs(validation->model, old_name->renamed.entity);
}

static void add_mention(OldName *old_name, const Spot *spot, Span word) {
    Validation *validation = old_name->search->validation;
    const Rule *rule = validation->model->rules->leftover_rule;
    const bool is_whole = word.end - word.start == spot->node->length;
    const Signs signs = signs_of(old_name, spot, is_whole);
    const Breach breach = {.signs = signs,
                           .if_missing = GRAVITY_WARNING,
                           .is_missing = !identity_is_sure(signs),
                           .has_repair = true};
    const bool is_guess = weigh(&(Breach){.signs = signs, .most = GRAVITY_ERROR, .has_repair = true},
                                validation->model->accepts_guesses)
                              .remedy == REMEDY_GUESS;
    if (is_guess && old_name->guesses >= MOST_GUESSES_PER_RENAME) {
        old_name->last_guess->unlisted++;
        return;
    }
    if (is_guess && old_name->search->guesses >= MOST_GUESSES) {
        return;
    }
    Instance *instance = repeated_text_add_violation(
        validation, &(RepeatedText){rule, mention_in_scalar(validation, old_name->file, spot, word),
                                    old_name->renamed, ROLE_FOLLOWER, breach});
    if (instance && is_guess) {
        instance->renamed = old_name->renamed.entity;
        instance->is_error = rule->severity == SEVERITY_ERROR && !validation->earlier;
        old_name->last_guess = instance;
        old_name->guesses++;
        old_name->search->guesses++;
    }
}

static bool is_worth_a_look(const OldName *old_name, const Spot *spot, Span word) {
    Validation *validation = old_name->search->validation;
    const Str text = node_text(spot->node);
    // In a list of settings, as in `- backup.source=db`, the value starts after the sign.
    const bool is_value =
        word.end == text.length && (word.start == 0 || str_ends(str_slice(text, 0, word.start), STR("=")));
    return (is_value || old_name->takes_words) &&
           (!old_name->is_shared || (word.start == 0 && field_says_kind(old_name, spot))) &&
           !lies_in_entity(old_name->renamed.entity, old_name->file, spot->written) &&
           !part_is_known(validation, old_name->file, spot->written->index, word) &&
           !node_is_marked(validation, old_name->file, spot->written->index, MARK_UNRELATED) &&
           was_there_before(old_name, spot);
}

static void search_value(OldName *old_name, const Spot *spot) {
    const Str text = spot->node->is_opaque ? STR_NONE : node_text(spot->node);
    for (size_t at = 0; (at = name_find(text, old_name->name, at)) != STR_NOT_FOUND;
         at += old_name->name.length) {
        const Span word = {at, at + old_name->name.length};
        if (is_worth_a_look(old_name, spot, word)) {
            add_mention(old_name, spot, word);
        }
    }
}

static void search_file(OldName *old_name, ModelFile *file) {
    Validation *validation = old_name->search->validation;
    const uint64_t key[] = {str_hash(old_name->name), file->id};
    if (file->skip || file->reader != YAML_READER || file->is_archived ||
        files_is_quiet(&validation->model->rules->files, file->source->path) ||
        !map_add(validation->arena, &old_name->search->searched, KEY_OF(key))) {
        return;
    }
    old_name->file = file;
    const Spots spots = named_values_find(&old_name->search->values, file, old_name->name);
    VEC_EACH (spot, &spots) {
        search_value(old_name, *spot);
    }
}

/* Who else had the name, or still has it, in the entity's units. */
typedef struct Namesakes {
    bool has_twin; /* of the same kind, so the name still means something */
    bool has_other, had_other;
} Namesakes;

static Namesakes namesakes_of(Validation *validation, Field renamed) {
    const Entity *old = entity_counterpart(renamed.entity);
    const Entities all =
        *model_lookup(validation->model, renamed.attribute, field_value((Field){old, renamed.attribute}));
    Namesakes namesakes = {0};
    VEC_EACH (item, &all) {
        const Entity *other = *item;
        const Entity *now = entity_is_in(other, HEAD) ? other : entity_counterpart(other);
        const bool is_same_thing = other->file == old->file && other->node == old->node;
        const bool is_near =
            now && (renamed.attribute->mentions == MENTIONS_FILE
                        ? now->file == renamed.entity->file
                        : shares_unit_or_folder(validation->linker, renamed.entity, now->file));
        if (is_same_thing || !is_near || entity_lies_in_fragment(validation->linker, now, HEAD)) {
            continue;
        }
        const bool is_same_kind = str_equal(kind_of(other), kind_of(old));
        namesakes.has_twin |= now == other && is_same_kind;
        namesakes.has_other |= now == other;
        namesakes.had_other |= !is_same_kind;
    }
    return namesakes;
}

typedef struct Surroundings {
    Linker *linker;
    const Entity *entity;
} Surroundings;

static bool is_around(const void *context, const ModelFile *file) {
    const Surroundings *around = context;
    return shares_unit_or_folder(around->linker, around->entity, file);
}

/* The search for the name of what it patches covers all that its own would. */
static bool is_patch_of_renamed(Linker *linker, const Entity *entity) {
    View view = {.linker = linker, .revision = HEAD};
    VEC_EACH (link, &entity->type->merges) {
        const Entities targets = view_targets(&view, *link, entity);
        if (targets.count == 1 && entity_is_renamed(targets.items[0]) &&
            entities_share_key(entity_counterpart(targets.items[0]), entity_counterpart(entity))) {
            return true;
        }
    }
    return false;
}

static void follow_rename(LeftoverSearch *search, Field renamed) {
    Validation *validation = search->validation;
    const Str name = field_text((Field){entity_counterpart(renamed.entity), renamed.attribute});
    const bool stays_in_file = renamed.attribute->mentions == MENTIONS_FILE;
    const uint64_t key[] = {str_hash(name), renamed.entity->file->id};
    if (name.length <= 1 || !field_text(renamed).data ||
        (stays_in_file && map_get(&search->searched, KEY_OF(key))) ||
        is_patch_of_renamed(validation->linker, renamed.entity)) {
        return;
    }
    const Namesakes namesakes = namesakes_of(validation, renamed);
    if (namesakes.has_twin) {
        return;
    }
    View view = {.linker = validation->linker, .revision = HEAD};
    const Formula *referenced = renamed.attribute->referenced;
    const bool is_referenced =
        referenced ? view_test(&view, NULL, referenced, renamed.entity) : !renamed.entity->parent->parent;
    const bool is_telling = name_is_distinctive(name);
    OldName old_name = {.search = search,
                        .renamed = renamed,
                        .name = name,
                        .takes_words = stays_in_file || (is_telling && (is_referenced || !referenced)),
                        .is_distinctive = is_telling && is_referenced && !namesakes.had_other,
                        .is_shared = namesakes.has_other || (referenced && !is_referenced)};
    if (stays_in_file) {
        search_file(&old_name, renamed.entity->file);
        return;
    }
    const ModelFiles files = model_files_naming(validation->model, name, is_around,
                                                &(Surroundings){validation->linker, renamed.entity});
    VEC_EACH (file, &files) {
        search_file(&old_name, *file);
    }
}

static void follow_identifiers(LeftoverSearch *search, ModelFile *file) {
    const Fields renamed = renamed_identifiers(search->validation->model, file);
    VEC_EACH (field, &renamed) {
        OldName old_name = {.search = search,
                            .renamed = *field,
                            .name = field_text((Field){entity_counterpart(field->entity), field->attribute})};
        search_file(&old_name, file);
    }
}

void check_leftovers(Validation *validation) {
    LeftoverSearch search = {.validation = validation,
                             .values = {.model = validation->model, .arena = validation->arena}};
    VEC_EACH (entity, &validation->model->changed[HEAD]) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if ((*attribute)->mentions && entity_counterpart(*entity) && field_is_changed(field)) {
                follow_rename(&search, field);
            }
        }
    }
    VEC_EACH (file, &validation->model->changed_files[HEAD]) {
        follow_identifiers(&search, *file);
    }
}
