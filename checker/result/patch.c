#include "result/patch.h"

#include "result/hunks.h"

FileEdits file_edits_of_plan(Arena *arena, const Plan *plan) {
    Map by_file = {0};
    VEC_EACH (group, &plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            Rewrites *rewrites = MAP_ENSURE(arena, &by_file, KEY_OF(repair->field.entity->file), Rewrites);
            VEC_PUSH(arena, rewrites, &repair->rewrite);
        }
    }
    FileEdits files = {0};
    VEC_EACH (edited, &plan->files) {
        const Rewrites *rewrites = map_get(&by_file, KEY_OF(edited->file));
        VEC_PUSH(arena, &files, (FileEdit){edited->file, *rewrites, edited->bytes});
    }
    return files;
}

FileEdit *file_edits_find(const FileEdits *files, const ModelFile *file) {
    VEC_EACH (edit, files) {
        if (edit->file == file) {
            return edit;
        }
    }
    return NULL;
}

static int compare_files(const void *left, const void *right) {
    return ORDER_OF(((const FileEdit *)left)->file->id, ((const FileEdit *)right)->file->id);
}

void add_patch(Builder *builder, FileEdits *files) {
    VEC_SORT(files, compare_files);
    VEC_EACH (edit, files) {
        VEC_PUSH(builder->arena, &builder->result->patch,
                 file_patch(&builder->locator, &(EditedFile){edit->file, edit->bytes}, edit->rewrites));
    }
}
