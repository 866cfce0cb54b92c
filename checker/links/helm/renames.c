#include "links/helm/renames.h"

#include "links/helm/needs.h"
#include "links/helm/templates.h"
#include "model/renames.h"
#include "support/path.h"

/* The reads of one key, in the head. */
typedef struct Tally {
    size_t by_old_name, by_new_name, in_base;
    bool has_moved_read; /* a word was changed from the old name to the new */
    bool is_kept, has_fallback, is_uncertain;
} Tally;

bool default_is_empty(Model *model, const Entity *key) {
    const Node *node = model_node(model, key);
    return node_is_null(node) || !node->length;
}

/* Whether it holds nothing but booleans and empty values, as `{enabled: false, labels: {}}` does. */
static bool is_common(const Node *node) {
    const bool is_mapping = node->kind == NODE_MAPPING;
    for (const Node *child = node_children(node); child; child = child->next) {
        child = is_mapping ? child->next : child;
        if (!is_common(child)) {
            return false;
        }
    }
    bool value = false;
    return node->kind != NODE_SCALAR || !node->length || node_is_null(node) ||
           scalar_boolean(node_text(node), &value);
}

static Str action_text(const Word *word) {
    return str_slice(word->template->text, word->action->span.start, word->action->span.end);
}

static Str text_with_body(const Word *word) {
    return str_slice(word->template->text, word->action->span.start, word->action->end);
}

/* The reads of a path, in either revision, that stand in the word's file in an action of this text. */
static Words reads_in_action(const ValuePath *path, const Word *word, Str action) {
    Linker *linker = path->chart->linker;
    const Entity *own = word_entity(linker, word);
    Words found = {0};
    VEC_EACH (use, &path->reads) {
        const Word *other = use->access->word;
        const Entity *entity = word_entity(linker, other);
        const bool is_in_file = !own || !entity || entity->file == own->file ||
                                entity->file->source == own->file->source->counterpart;
        if (is_in_file && str_equal(action_text(other), action)) {
            VEC_PUSH(linker->arena, &found, other);
        }
    }
    return found;
}

/* Whether the author wrote the new name over the old one: its action was there with the old name, and now is
 * so less often. */
static bool was_moved(const ValuePath *path, const ValuePath *old, const Word *word) {
    const Linker *linker = path->chart->linker;
    const Entity *entity = word_entity(linker, word);
    if (entity && entity_counterpart(entity) &&
        str_equal(field_text((Field){entity_counterpart(entity), type_name_attribute(entity->type)}),
                  old->name)) {
        return true;
    }
    const Str before = str_slice(word->template->text, word->action->span.start, word->span.start);
    const Str after = str_slice(word->template->text, word->span.end, word->action->span.end);
    const Str action = str_concat(linker->arena, before, str_concat(linker->arena, old->name, after));
    return reads_in_action(path, word, action).count < reads_in_action(old, word, action).count;
}

static bool is_else_of_new_name(void *context, const Access *tested, bool is_else) {
    const ValuePath *path = context;
    const ValueUse *use = &path->chart->reads->uses.items[tested->index];
    return is_else && use->path == path && !use->renamed;
}

static bool body_reads_new_name(const ValuePath *path, const Word *word) {
    const Action *action = word->action;
    const size_t end = action->otherwise.count ? action->otherwise.items[0]->span.start : action->end;
    VEC_EACH (use, &path->reads) {
        const Word *other = use->access->word;
        if (!use->renamed && other->template == word->template && other->span.start >= action->span.end &&
            other->span.start < end) {
            return true;
        }
    }
    return false;
}

/* The author wrote a guarded read of the old name in this very change, or put the new name beside it:
 *     {{ .Values.timeout | default .Values.wait }}
 *     {{ if .Values.timeout }} {{ fail "timeout is now wait" }} {{ end }}
 * With `{{ if .Values.timeout }} {{ .Values.wait }} {{ end }}`, the test was only forgotten. */
static bool is_on_purpose(ValuePath *path, const ValuePath *old, const ValueUse *use) {
    const Word *word = use->access->word;
    if (use_need(use) != NEED_NONE) {
        return false;
    }
    const Words before = reads_in_action(old, word, action_text(word));
    if (!before.count || guard_tests(use->access->guard, is_else_of_new_name, path)) {
        return true;
    }
    VEC_EACH (other, &before) {
        if (str_equal(text_with_body(*other), text_with_body(word))) {
            return false;
        }
    }
    return str_contains(text_with_body(word), path->name) && !body_reads_new_name(path, word);
}

static bool calls_fail(const Action *action) {
    for (size_t i = 0; action->pipeline && i < action->pipeline->commands.count; i++) {
        const Operand *first = action->pipeline->commands.items[i].operands.items;
        if (first->kind == OPERAND_FUNCTION && str_is(first->text, "fail")) {
            return true;
        }
    }
    return false;
}

/* Whether a value under this name gets a refusal or a note, and no effect. */
static bool is_notice(const Linker *linker, const Word *word) {
    const Entity *read = word_entity(linker, word);
    VEC_EACH (action, &word->action->body) {
        if (calls_fail(*action)) {
            return true;
        }
    }
    return read && str_is(path_name(read->file->source->path), "NOTES.txt");
}

static void count_reads(Tally *tally, ValuePath *path) {
    ValuePath *old = value_path_before(path);
    tally->is_uncertain |= chart_reads(path->chart)->is_partial || path->is_read_unseen;
    if (!old) {
        return;
    }
    chart_reads(old->chart);
    tally->is_uncertain |=
        path->parent && value_path_may_be_read_loosely(value_path_child(path->parent, old->name));
    tally->in_base += old->reads.count;
    VEC_EACH (use, &path->reads) {
        if (use->renamed) {
            tally->by_old_name++;
            const bool is_kept = is_on_purpose(path, old, use);
            tally->is_kept |= is_kept;
            tally->has_fallback |= is_kept && !is_notice(path->chart->linker, use->access->word);
        } else {
            tally->by_new_name++;
            tally->has_moved_read |= was_moved(path, old, use->access->word);
        }
    }
}

/* Whether a chart that cannot be read, or that never meets the renamed default, may want the old name of a
 * global value. */
static bool global_has_other_users(const ValuePath *declaring) {
    const Charts installed = charts_installed_with(declaring->chart);
    VEC_EACH (chart, &installed) {
        const Charts parents = chart_is_library(*chart) ? (Charts){0} : chart_with_parents(*chart);
        VEC_EACH (parent, &parents) {
            if (!charts_contain(&installed, *parent)) {
                return true;
            }
        }
        VEC_EACH (subchart, chart_subcharts(*chart)) {
            if (!subchart->chart) {
                return true;
            }
        }
    }
    return false;
}

static void count_all_reads(Tally *tally, ValuePath *path) {
    ValuePath *declaring = value_path_declaring(path);
    const ValuePaths *globals = value_path_globals(declaring);
    VEC_EACH (global, globals) {
        count_reads(tally, *global);
    }
    tally->is_uncertain |= globals->count && global_has_other_users(declaring);
    for (; path && !globals->count; path = path == declaring ? NULL : value_path_inner(path)) {
        count_reads(tally, path);
    }
}

static Str default_text(Model *model, const Entity *key) {
    const Node *node = model_node(model, key);
    return str_slice(model_syntax(model, key->file)->tree.text, node->start, node->end);
}

/* Whether a new key beside it has the same value, so that a read may mean either:
 *     -path: /metrics
 *     +ownPath: /metrics
 *     +proxyPath: /metrics */
static bool is_split(const ValuePath *path) {
    Model *model = path->chart->linker->model;
    if (!path->key || is_common(model_node(model, path->key))) {
        return false;
    }
    VEC_EACH (sibling, &path->parent->children) {
        const Entity *key = (*sibling)->key;
        if (key && key != path->key && !entity_counterpart(key) &&
            str_equal(default_text(model, key), default_text(model, path->key))) {
            return true;
        }
    }
    return false;
}

static Tally tally_of(ValuePath *path) {
    Tally tally = {.is_uncertain = value_path_lies_in_free_map(path) || is_split(value_path_declaring(path))};
    count_all_reads(&tally, path);
    return tally;
}

/* A value such as `30s` speaks for itself. `false` and "" need a read that went along, and one that changed
 * too may have changed its meaning: `timeout: 30s` to `timeoutSeconds: 30`. */
static bool read_went_along(const Tally *tally, bool says_little) {
    return tally->has_moved_read ||
           (!says_little && tally->by_new_name && tally->by_old_name < tally->in_base);
}

static const ChartLayout *layout_with_key(const RuleSet *rules, const EntityType *type) {
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->chart && link->chart->layout->key == type) {
            return link->chart->layout;
        }
    }
    return NULL;
}

RenamedKeyReads renamed_key_reads(Linker *linker, const Entity *key) {
    const ChartLayout *layout = layout_with_key(linker->model->rules, key->type);
    Chart *chart = layout ? chart_around(linker, layout, key, HEAD) : NULL;
    ValuePath *path = chart ? value_path_of_key(chart, key).path : NULL;
    if (!path || path->key != key || path->subchart) {
        return (RenamedKeyReads){0};
    }
    const Tally tally = tally_of(path);
    const bool says_little = is_common(model_node(linker->model, key));
    return (RenamedKeyReads){.is_default = true,
                             .default_says_little = says_little,
                             .one_went_along = read_went_along(&tally, says_little),
                             .new_name_is_read = tally.by_new_name > 0};
}

const KeyRename *value_path_rename(ValuePath *path) {
    Linker *linker = path->chart->linker;
    KeyRename *rename = map_get(&linker->words, KEY_OF(path));
    if (rename) {
        return rename;
    }
    rename = MAP_ENSURE(linker->arena, &linker->words, KEY_OF(path), KeyRename);
    const Tally tally = tally_of(path);
    rename->signs = rename_signs(linker->model, value_path_declaration(path));
    if (!value_path_declaring(path)->subchart) {
        rename->is_kept = tally.is_kept;
        rename->has_fallback = tally.has_fallback;
        rename->is_replaced = rename->signs && tally.by_new_name && tally.by_old_name >= tally.in_base;
        rename->signs |= sign_if(tally.is_uncertain && !linker->model->is_stated, SIGN_UNSTATED);
    }
    return rename;
}

static bool have_same_content(const Node *left, const Node *right) {
    if (left->kind != right->kind || !str_equal(node_text(left), node_text(right))) {
        return false;
    }
    for (left = node_children(left), right = node_children(right); left && right;
         left = left->next, right = right->next) {
        if (!have_same_content(left, right)) {
            return false;
        }
    }
    return !left && !right;
}

static void add_new_namesakes(ValuePath *place, const ValuePath *old, ValuePaths *found) {
    Model *model = place->chart->linker->model;
    VEC_EACH (item, &place->children) {
        ValuePath *child = *item;
        if (!child->key) {
            continue;
        }
        if (!entity_counterpart(child->key) && str_equal(child->name, old->name) &&
            have_same_content(model_node(model, old->key), model_node(model, child->key))) {
            VEC_PUSH(model->arena, found, child);
        }
        add_new_namesakes(child, old, found);
    }
}

ValuePath *value_path_moved(ValuePath *path) {
    const ValuePath *old =
        value_path_is_lost(path) && !value_path_is_lost(path->parent) ? value_path_before(path) : NULL;
    ValuePaths found = {0};
    if (old && old->key) {
        add_new_namesakes(value_path_root(path->chart), old, &found);
    }
    return found.count == 1 ? found.items[0] : NULL;
}
