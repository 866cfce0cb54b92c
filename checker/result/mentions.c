#include "result/mentions.h"

#include "mentions/changed_names.h"
#include "mentions/listing.h"
#include "mentions/replace.h"
#include "model/renames.h"
#include "source/search.h"
#include "support/limits.h"

typedef VEC(const Location *) Locations;

/* The mentions of one file that are to be edited. */
typedef struct Chosen {
    ModelFile *file;
    Rewrites rewrites;
    VEC(size_t) mentions; /* parallel: indexes into the result's */
} Chosen;

typedef VEC(Chosen *) ChosenByFile;

static Str line_key(Arena *arena, Str file, uint32_t line) {
    return str_concat(arena, KEY_OF(line), file);
}

static void note_place(Arena *arena, Map *by_line, const Location *location) {
    for (uint32_t line = location->line;
         location->file.data && !location->in_base && line <= location->end_line; line++) {
        Locations *locations = MAP_ENSURE(arena, by_line, line_key(arena, location->file, line), Locations);
        VEC_PUSH(arena, locations, location);
    }
}

static Map reported_places(Arena *arena, const Result *result) {
    Map by_line = {0};
    VEC_EACH (edit, &result->edits) {
        note_place(arena, &by_line, &edit->change.location);
        note_place(arena, &by_line, &edit->range);
    }
    VEC_EACH (guess, &result->guesses) {
        note_place(arena, &by_line, &guess->change.location);
    }
    VEC_EACH (finding, &result->findings) {
        note_place(arena, &by_line, &finding->location);
    }
    return by_line;
}

static bool starts_before_end_of(const Location *left, const Location *right) {
    return left->line != right->end_line ? left->line < right->end_line : left->column < right->end_column;
}

static bool is_reported(Arena *arena, const Map *by_line, const Location *location) {
    const Locations *others = map_get(by_line, line_key(arena, location->file, location->line));
    for (size_t i = 0; others && i < others->count; i++) {
        if (starts_before_end_of(location, others->items[i]) &&
            starts_before_end_of(others->items[i], location)) {
            return true;
        }
    }
    return false;
}

static Mention describe_mention(Locator *locator, const Occurrence *occurrence, const Rewrite *rewrite) {
    const SoughtName *name = occurrence->name;
    const Field definition = name_definition(name);
    Mention mention = {{locate_span(locator, occurrence->file, occurrence->span),
                        name->kind == NAME_PATH  ? STR("path")
                        : name->kind == NAME_KEY ? STR("key")
                                                 : STR("name"),
                        occurrence_text(occurrence), occurrence->replacement},
                       rewrite->replacement,
                       false};
    if (definition.entity && field_is_sensitive(locator, definition)) {
        mention.change.old_value = STR("***");
        mention.change.new_value = occurrence->replacement.data ? STR("***") : STR_NONE;
        mention.change.location.excerpt = STR_NONE;
    }
    return mention;
}

/* To list a word that the change replaced in a secret would print it. */
static bool is_secret(Locator *locator, const Occurrence *occurrence) {
    const SoughtName *name = occurrence->name;
    return span_is_password(locator, occurrence->file, occurrence->span) ||
           (name->old_file && span_is_sensitive(locator, name->old_file, name->old_span));
}

static void choose(Model *model, ChosenByFile *chosen, Map *index, ModelFile *file, Rewrite *rewrite,
                   size_t mention) {
    Chosen *of_file = MAP_ENSURE(model->arena, index, KEY_OF(file), Chosen);
    if (!of_file->file) {
        of_file->file = file;
        VEC_PUSH(model->arena, chosen, of_file);
    }
    VEC_PUSH(model->arena, &of_file->rewrites, rewrite);
    VEC_PUSH(model->arena, &of_file->mentions, mention);
}

/* Where they would break the file, its mentions stay in the list as they are. */
static void join_edits(Builder *builder, const Chosen *chosen, FileEdits *files) {
    FileEdit *earlier = file_edits_find(files, chosen->file);
    FileEdit joined = {.file = chosen->file};
    for (size_t i = 0; earlier && i < earlier->rewrites.count; i++) {
        VEC_PUSH(builder->arena, &joined.rewrites, earlier->rewrites.items[i]);
    }
    VEC_EACH (rewrite, &chosen->rewrites) {
        VEC_PUSH(builder->arena, &joined.rewrites, *rewrite);
    }
    joined.bytes =
        bytes_with_rewrites(builder->arena, chosen->file, &joined.rewrites, chosen->rewrites.count);
    if (!joined.bytes.data) {
        return;
    }
    if (earlier) {
        *earlier = joined;
    } else {
        VEC_PUSH(builder->arena, files, joined);
    }
    VEC_EACH (index, &chosen->mentions) {
        builder->result->mentions.items[*index].is_edited = true;
    }
}

static bool is_chosen(const MentionOptions *options, const Mention *mention) {
    return mention->replacement.data &&
           (options->edits_all || (options->edits && options->edits(options->context, mention)));
}

static Field definition_in(Model *model, Field field) {
    const ModelFile *file =
        field.entity ? model_find_file(model, BASE, field.entity->file->source->path) : NULL;
    const Entity *entity = file ? file_find_alike(file, field.entity) : NULL;
    return entity ? (Field){entity, field.attribute} : (Field){0};
}

/* A stated name that the change shows too is sought once, with what the rules know of it. */
static SoughtNames names_to_seek(Model *model, const MentionOptions *options) {
    SoughtNames names = changed_names(model);
    VEC_EACH (stated, &options->names) {
        const Field definition = definition_in(model, stated->definition);
        bool is_known = false;
        VEC_EACH (name, &names) {
            if ((name->kind == NAME_PATH) == (stated->kind == NAME_PATH) &&
                str_equal(name->old_text, stated->old_text)) {
                name->new_text = name->new_text.data ? name->new_text : stated->new_text;
                name->definition = name->definition.entity ? name->definition : definition;
                is_known = true;
            }
        }
        if (!is_known) {
            VEC_PUSH(model->arena, &names, *stated);
            names.items[names.count - 1].definition = definition;
        }
    }
    return model->is_stated ? names : names_worth_a_search(model->arena, &names);
}

void add_mentions(Builder *builder, Linker *linker, const MentionOptions *options, FileEdits *files) {
    Model *model = linker->model;
    Result *result = builder->result;
    const SoughtNames names = names_to_seek(model, options);
    const Occurrences occurrences =
        occurrences_find_nearest(linker, &names, model->is_stated ? LIMIT_FILE_BYTES : SEARCH_MOST_BYTES);
    const OccurrenceList listed = occurrences_to_list(model, &occurrences, model->is_stated);
    const Map reported = listed.count ? reported_places(builder->arena, result) : (Map){0};
    ChosenByFile chosen = {0};
    Map chosen_index = {0};
    MentionEditor editor = {.model = model};
    result->lists_all_mentions = model->is_stated;
    VEC_EACH (occurrence, &listed) {
        const Location location = locate_span(&builder->locator, (*occurrence)->file, (*occurrence)->span);
        if (is_reported(builder->arena, &reported, &location) || is_secret(&builder->locator, *occurrence)) {
            continue;
        }
        Rewrite *rewrite = occurrence_rewrite(&editor, *occurrence);
        const Mention mention = describe_mention(&builder->locator, *occurrence, rewrite);
        if (files && is_chosen(options, &mention)) {
            choose(model, &chosen, &chosen_index, (*occurrence)->file, rewrite, result->mentions.count);
        }
        VEC_PUSH(builder->arena, &result->mentions, mention);
    }
    VEC_EACH (of_file, &chosen) {
        join_edits(builder, *of_file, files);
    }
}
