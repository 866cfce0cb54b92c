#include "links/helm/read_binding.h"

#include "links/helm/given.h"
#include "links/helm/needs.h"
#include "links/helm/renames.h"
#include "links/helm/templates.h"
#include "proof/weigh.h"
#include "template/lexer.h"

/* All that one word reads. */
typedef struct WordUses {
    ValueUses uses;
    bool has_other_data; /* it is also looked up in something that is not the values */
} WordUses;

/* A library is never rendered alone, so what its words mean there tells little. */
static void add_uses(WordUses *word, const ChartReads *reads, const Entity *read) {
    const Linker *linker = reads->chart->linker;
    const bool is_library = chart_is_library(reads->chart);
    const ValueUses *uses = map_get(&reads->by_word, KEY_OF(read));
    const Word *written = entity_word(linker, read);
    word->has_other_data |= !is_library && map_get(&reads->flow->trail.strays, KEY_OF(written));
    for (size_t i = 0; uses && i < uses->count; i++) {
        const ValueUse *use = &uses->items[i];
        if (!is_library && !use->path) {
            word->has_other_data = true;
        } else if (use->path && (!is_library || use->renamed || value_path_declaration(use->path))) {
            VEC_PUSH(linker->arena, &word->uses, *use);
        }
    }
}

/* Of `charts`, those that render the word. */
static Charts rendering_charts(const Charts *charts, const Entity *read, bool follows_all) {
    Charts found = {0};
    VEC_EACH (chart, charts) {
        const Linker *linker = (*chart)->linker;
        const Word *word =
            (follows_all || (*chart)->reads) && chart_reads(*chart) ? entity_word(linker, read) : NULL;
        if (word && chart_renders(*chart, word->template, word->span.start)) {
            VEC_PUSH(linker->arena, &found, *chart);
        }
    }
    return found;
}

/* The charts whose values a word of `home` reads: those that render it, as a subchart may render its parent's
 * define. When none does, all that could. */
static Charts reading_charts(Chart *home, const Entity *read, bool follows_all) {
    const Charts parents = chart_with_parents(home);
    const Charts subcharts = chart_with_subcharts(home);
    Charts found = rendering_charts(&parents, read, follows_all);
    const Charts below = rendering_charts(&subcharts, read, follows_all && !found.count);
    VEC_EACH (chart, &below) {
        charts_add(home->linker->arena, &found, *chart);
    }
    if (found.count && chart_is_library(home)) {
        charts_add(home->linker->arena, &found, home);
    }
    return found.count ? found : parents;
}

/* Unless `follows_all`, only the charts count that have been followed already. */
static WordUses gather_uses(const Charts *homes, const Entity *read, bool follows_all) {
    WordUses word = {0};
    VEC_EACH (home, homes) {
        const Charts readers = reading_charts(*home, read, follows_all);
        VEC_EACH (chart, &readers) {
            if (follows_all || (*chart)->reads) {
                add_uses(&word, chart_reads(*chart), read);
            }
        }
    }
    return word;
}

static bool is_renamed_or_lost(const ValueUse *use) {
    return use->path && (use->renamed || value_path_is_lost(use->path));
}

static bool has_renamed_or_lost(const WordUses *word) {
    VEC_EACH (use, &word->uses) {
        if (is_renamed_or_lost(use)) {
            return true;
        }
    }
    return false;
}

static bool reads_several_keys(const WordUses *word) {
    VEC_EACH (use, &word->uses) {
        if (value_path_declaring(use->path) != value_path_declaring(word->uses.items[0].path)) {
            return true;
        }
    }
    return word->has_other_data;
}

static Entities only(Arena *arena, const Entity *entity) {
    return (Entities){(const Entity **)arena_copy(arena, (const void *)&entity, sizeof(Entity *)), 1, 1};
}

static bool is_any_condition(void *context, const Access *tested, bool is_else) {
    (void)context;
    (void)tested;
    (void)is_else;
    return true;
}

/* Whoever turns a feature on is to fill in what is empty or shown in a comment. Outside any condition, a read
 * through it stops the chart for everybody. */
static bool is_left_to_user(const ValueUse *use, const Entity *old, Need need) {
    if (need == NEED_SECTION && !guard_tests(use->access->guard, is_any_condition, NULL)) {
        return false;
    }
    return default_is_empty(use->path->chart->linker->model, old) ||
           value_path_is_left_open(use->path->parent, use->access->key);
}

static bool is_off_by_default(void *context, const Access *tested, bool is_else) {
    const ChartReads *reads = context;
    ValuePath *path = access_path(reads, tested);
    const Entity *key = path && !is_else ? value_path_declaration(path) : NULL;
    bool is_on = true;
    return key && scalar_boolean(node_text(model_node(reads->chart->linker->model, key)), &is_on) && !is_on;
}

/* A named template serves several sections, and this one does not switch the feature on:
 *     {{ if .secure }} {{ .tls.cert }} {{ end }} */
static bool is_for_other_sections(const WordUses *word, const ValueUse *use) {
    return reads_several_keys(word) &&
           guard_tests(use->access->guard, is_off_by_default, use->path->chart->reads);
}

/* Only the first key of a chain that is gone gives a finding. */
static Binding judge_loss(const WordUses *word, const ValueUse *use, const Entity *old) {
    ValuePath *parent = use->path->parent;
    const Str name = use->access->key;
    const Need need = value_path_is_lost(parent) || use->path->is_set ? NEED_NONE : use_need(use);
    const bool is_free_entry = need == NEED_VALUE && value_path_lies_in_free_map(use->path);
    if (need == NEED_NONE || is_free_entry || is_left_to_user(use, old, need)) {
        return (Binding){0};
    }
    const Given given = value_path_given(parent, name);
    const bool stops_rendering = need == NEED_SECTION && given == GIVEN_BY_NONE && !use->access->is_dead &&
                                 !is_for_other_sections(word, use);
    return (Binding){.state = given == GIVEN_BY_ALL ? BINDING_NONE : BINDING_DELETED,
                     .note = stops_rendering ? "the template reads a key inside it, and no override gives it"
                                             : NULL,
                     .signs = sign_if(stops_rendering, SIGN_CLOSED_LOOKUP),
                     .lost = only(parent->chart->linker->arena, old)};
}

static const char *obstacle_to_edit(const WordUses *word, const ValueUse *use) {
    const Spelling spelling = use->access->word->spelling;
    const Str name = use->path->name;
    if (reads_several_keys(word)) {
        return "this line also reads other keys, which keep that name";
    }
    if (spelling == SPELLING_INDIRECT) {
        return "the key's name is not written here, but comes from an expression";
    }
    if (spelling == SPELLING_DOTTED && !template_is_identifier(name)) {
        return "the new name cannot follow a dot; read it with index";
    }
    const bool needs_escape =
        str_contains(name, STR("\"")) || str_contains(name, STR("\\")) || str_contains(name, STR("`"));
    return needs_escape ? "the new name would need an escape" : NULL;
}

static Binding judge_rename(const WordUses *word, const ValueUse *use) {
    const KeyRename *rename = value_path_rename(use->path);
    const bool is_guarded = use_need(use) == NEED_NONE;
    const bool is_sure = identity_is_sure(rename->signs) && !signs_have(rename->signs, SIGN_UNSTATED);
    const char *obstacle = obstacle_to_edit(word, use);
    if (rename->is_kept && is_guarded) {
        return (Binding){0};
    }
    const Binding as_lost = judge_loss(word, use, entity_counterpart(use->renamed));
    const bool is_free_entry = value_path_lies_in_free_map(use->path) && !as_lost.state && is_guarded;
    if (rename->is_replaced || is_free_entry || (obstacle && !is_sure)) {
        return as_lost;
    }
    Arena *arena = use->path->chart->linker->arena;
    // A named template may well read a key that only some of its callers have.
    const bool is_harmless = is_guarded && reads_several_keys(word);
    return (Binding){.state = obstacle ? (is_harmless ? BINDING_DELETED : BINDING_DIVERGES) : BINDING_FOLLOWS,
                     .signs = rename->signs | as_lost.signs,
                     .note = obstacle,
                     .targets = obstacle ? (Entities){0} : only(arena, use->renamed),
                     .lost = only(arena, entity_counterpart(use->renamed))};
}

/* Where the word's key has moved to, when more keys in front of the word lead there. Otherwise NULL. */
static ValuePath *reachable_new_place(const WordUses *word, const ValueUse *use) {
    ValuePath *moved = use->renamed ? NULL : value_path_moved(use->path);
    if (!moved || reads_several_keys(word) || use->access->word->spelling != SPELLING_DOTTED) {
        return NULL;
    }
    const ValuePath *step = moved;
    while (step != use->path->parent && step->parent && template_is_identifier(step->name)) {
        step = step->parent;
    }
    return step == use->path->parent ? moved : NULL;
}

static Binding judge_move_or_loss(const WordUses *word, const ValueUse *use) {
    const Entity *old = value_path_declaration(value_path_before(use->path));
    const ValuePath *moved = reachable_new_place(word, use);
    Binding binding = value_path_is_global(use->path) ? (Binding){0} : judge_loss(word, use, old);
    // A guarded read beside one of the new place is a fallback.
    if (!moved || (!binding.state && moved->reads.count)) {
        return binding;
    }
    Arena *arena = moved->chart->linker->arena;
    binding.targets = only(arena, moved->key);
    binding.lost = only(arena, old);
    binding.reason =
        str_format(arena, "if %.*s was moved to %.*s", STR_ARG(value_path_dotted(use->path, NULL)),
                   STR_ARG(value_path_dotted(moved, NULL)));
    binding.state = BINDING_FOLLOWS;
    binding.signs |= SIGN_GUESSED;
    return binding;
}

static bool can_follow(const ValueUse *use) {
    const Chart *chart = use->path->chart;
    const Entity *read = word_entity(chart->linker, use->access->word);
    if (!read) {
        return false;
    }
    const Charts homes = charts_of_word(chart->linker, chart->layout, read, HEAD);
    const WordUses word = gather_uses(&homes, read, true);
    return !obstacle_to_edit(&word, use);
}

bool value_path_keeps_old_reads(const ValuePath *path) {
    chart_reads(path->chart);
    VEC_EACH (use, &path->reads) {
        if (!use->renamed || can_follow(use)) {
            return false;
        }
    }
    return path->reads.count > 0;
}

static int gravity_rank(const Binding *binding) {
    if (binding->state == BINDING_FOLLOWS || binding->state == BINDING_DIVERGES) {
        return 3;
    }
    return (binding->state != BINDING_NONE) + signs_have(binding->signs, SIGN_CLOSED_LOOKUP);
}

static Binding judge_uses(const WordUses *word) {
    Binding gravest = {0};
    VEC_EACH (use, &word->uses) {
        if (!is_renamed_or_lost(use)) {
            continue;
        }
        const Binding binding = use->renamed ? judge_rename(word, use) : judge_move_or_loss(word, use);
        if (binding.state && gravity_rank(&binding) > gravity_rank(&gravest)) {
            gravest = binding;
        }
    }
    return gravest;
}

Binding read_binding(Linker *linker, const ChartLayout *layout, const Entity *read, Revision revision) {
    const Charts homes = charts_of_word(linker, layout, read, revision);
    WordUses word = gather_uses(&homes, read, false);
    if (revision == HEAD && has_renamed_or_lost(&word)) {
        word = gather_uses(&homes, read, true);
        return judge_uses(&word);
    }
    Binding binding = {0};
    VEC_EACH (use, &word.uses) {
        const Entity *key = value_path_declaration(use->path);
        if (key && use->access->word->spelling != SPELLING_INDIRECT) {
            VEC_PUSH(linker->arena, &binding.targets, key);
            binding.state = BINDING_HOLDS;
        }
    }
    entities_normalize(&binding.targets);
    return binding;
}

Str read_prefix(Linker *linker, const ChartLayout *layout, const Entity *read, const Entity *key) {
    const Charts homes = entity_counterpart(key) ? (Charts){0} : charts_of_word(linker, layout, read, HEAD);
    const WordUses word = gather_uses(&homes, read, true);
    VEC_EACH (use, &word.uses) {
        const ValuePath *moved = reachable_new_place(&word, use);
        if (moved && moved->key == key) {
            return str_concat(linker->arena, value_path_dotted(moved->parent, use->path->parent), STR("."));
        }
    }
    return STR_NONE;
}

static void add_word_of(const Chart *chart, const ValueUse *use, Entities *found) {
    const Entity *read = word_entity(chart->linker, use->access->word);
    if (read) {
        VEC_PUSH(chart->linker->arena, found, read);
    }
}

void add_reads_of_lost_keys(Chart *chart, Entities *found) {
    VEC_EACH (use, &chart_reads(chart)->uses) {
        if (is_renamed_or_lost(use)) {
            add_word_of(chart, use, found);
        }
    }
}

void add_reads_of(Chart *chart, const Entity *key, Entities *found) {
    VEC_EACH (use, &chart_reads(chart)->uses) {
        if (use->path && value_path_declaration(use->path) == key) {
            add_word_of(chart, use, found);
        }
    }
}
