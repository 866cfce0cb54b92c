#include "commands/application.h"

#include <ctype.h>

#include "commands/moves.h"
#include "commands/names.h"
#include "commands/values.h"
#include "model/span.h"
#include "support/path.h"

typedef struct Application {
    Proposal *proposal;
    Str folder, old_word, new_word;
    Things named; /* the definitions and labels that hold the word */
} Application;

static bool is_word_edge(Str text, size_t offset) {
    return offset >= text.length ||
           !(isalnum((unsigned char)text.data[offset]) || (unsigned char)text.data[offset] >= 0x80);
}

/* cart-db, cart_db and cart.name hold the word, and carts does not. Absent when the text does not. */
static Str with_new_word(const Application *application, Str text) {
    const Str word = application->old_word;
    Buf out = {.arena = application->proposal->arena};
    size_t done = 0;
    for (size_t at = str_find(text, word, 0); at != STR_NOT_FOUND; at = str_find(text, word, at + 1)) {
        if (at >= done && (!at || is_word_edge(text, at - 1)) && is_word_edge(text, at + word.length)) {
            buf_add(&out, str_slice(text, done, at));
            buf_add(&out, application->new_word);
            done = at + word.length;
        }
    }
    buf_add(&out, str_skip(text, done));
    return done ? buf_str(&out) : STR_NONE;
}

/* A patch of something outside the folder has that thing's name, and is no definition. */
static bool is_defined_inside(const Application *application, const Thing *thing) {
    const Things definitions = thing_definitions(application->proposal->snapshot, thing);
    VEC_EACH (definition, &definitions) {
        if (!definition->spec || definition->spec->is_interface ||
            !path_lies_in(definition->path, application->folder)) {
            return false;
        }
    }
    return true;
}

static void add_definitions(Application *application, ModelFile *file) {
    Snapshot *snapshot = application->proposal->snapshot;
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if (!field_is_written(field) || !with_new_word(application, field_text(field)).data ||
                !field_thing_spec(snapshot, field)) {
                continue;
            }
            const Thing thing = thing_of_field(snapshot, field);
            const Things definitions = thing_definitions(snapshot, &thing);
            if (thing_compare(definitions.items, &thing) == 0 && is_defined_inside(application, &thing)) {
                VEC_PUSH(snapshot->arena, &application->named, thing);
            }
        }
    }
}

static void add_labels(Application *application, ModelFile *file) {
    Snapshot *snapshot = application->proposal->snapshot;
    const Entities marks = file_marks(snapshot->arena, snapshot->model->rules, file, MARK_LABEL);
    VEC_EACH (mark, &marks) {
        const Node *node = file->syntax->nodes[(*mark)->node];
        Thing label;
        if (with_new_word(application, node_text(node_resolve(node))).data && !(*mark)->inner_node &&
            thing_at(snapshot, file, node->start, WANT_VALUE, &label)) {
            VEC_PUSH(snapshot->arena, &application->named, label);
        }
    }
}

static void find_named(Application *application, const SourceFiles *sources) {
    Proposal *proposal = application->proposal;
    VEC_EACH (source, sources) {
        ModelFile *file = snapshot_file(proposal->snapshot, (*source)->path);
        if (str_contains(snapshot_text(proposal->snapshot, file), application->old_word) &&
            snapshot_syntax(proposal->snapshot, file)) {
            add_definitions(application, file);
            add_labels(application, file);
        }
    }
    things_normalize(proposal->arena, &application->named);
}

static bool rename_contents(Application *application) {
    Proposal *proposal = application->proposal;
    NewTexts texts = {0};
    VEC_EACH (thing, &application->named) {
        const Str text = with_new_word(application, thing->text);
        if (!proposal_is_sealed(proposal, thing->file, thing->span)) {
            if (!name_is_available(proposal, thing, text)) {
                return false;
            }
            VEC_PUSH(proposal->arena, &texts, (NewText){*thing, text, true});
        } else if (thing->spec) {
            VEC_PUSH(
                proposal->arena, &proposal->skipped,
                (SkippedFile){.file = thing->path,
                              .touched = true,
                              .reason = str_format(proposal->arena, "it is encrypted, so %s keeps its name",
                                                   thing_title(proposal, thing))});
        }
    }
    return proposal_new_texts(proposal, &texts, INTENT_RENAMED, ALIASES_REFERENCES);
}

/* As the name of a definition, the word is known not to mean an image or a key in a vault. */
static void seek_word(const Application *application) {
    Proposal *proposal = application->proposal;
    SoughtName word = {.old_text = application->old_word,
                       .new_text = application->new_word,
                       .file = path_join(proposal->arena, application->folder, STR("."))};
    VEC_EACH (thing, &application->named) {
        word.definition = word.definition.entity || !thing->spec ? word.definition : thing->field;
    }
    VEC_PUSH(proposal->arena, &proposal->names, word);
}

/* `files: [cart.conf]` makes the file's name a key, under which a program finds it. */
static bool names_an_interface(Proposal *proposal, Str path) {
    const Things namesakes = things_named(proposal->snapshot, STR_NONE, path_name(path));
    const Thing file = thing_of_file(snapshot_file(proposal->snapshot, path));
    const References references =
        namesakes.count ? thing_references(proposal->snapshot, &file) : (References){0};
    VEC_EACH (namesake, &namesakes) {
        VEC_EACH (reference, &references) {
            if (namesake->spec && namesake->spec->is_interface && namesake->file == reference->thing.file &&
                namesake->span.end == reference->thing.span.end) {
                return true;
            }
        }
    }
    return false;
}

/* What lies in a folder comes before the folder. */
static int compare_moves(const void *left, const void *right) {
    return str_compare(((const DiskMove *)right)->from, ((const DiskMove *)left)->from);
}

static bool rename_paths(Application *application, const SourceFiles *sources) {
    Proposal *proposal = application->proposal;
    VEC(DiskMove) moves = {0};
    Map seen = {0};
    VEC_EACH (source, sources) {
        for (Str path = (*source)->path; path.length > application->folder.length; path = path_folder(path)) {
            const Str name = with_new_word(application, path_name(path));
            if (name.data && map_add(proposal->arena, &seen, path) &&
                !(path.length == (*source)->path.length && names_an_interface(proposal, path))) {
                VEC_PUSH(proposal->arena, &moves,
                         (DiskMove){path, path_join(proposal->arena, path_folder(path), name)});
            }
        }
    }
    VEC_SORT(&moves, compare_moves);
    VEC_EACH (move, &moves) {
        if (!proposal_checked_move(proposal, *move)) {
            return false;
        }
    }
    return true;
}

bool proposal_application_rename(Proposal *proposal, Str folder, Str new_path) {
    Application application = {.proposal = proposal,
                               .folder = folder,
                               .old_word = path_name(folder),
                               .new_word = path_name(new_path)};
    const SourceFiles sources = proposal_files_at(proposal, folder);
    if (!str_equal(application.old_word, application.new_word)) {
        find_named(&application, &sources);
        seek_word(&application);
        if (!rename_contents(&application) || !rename_paths(&application, &sources)) {
            return false;
        }
    }
    return proposal_checked_move(proposal, (DiskMove){folder, new_path}) &&
           proposal_change_lists(proposal, &(DiskMove){folder, new_path}, 1);
}
