/* Go templates: their words, the flow of data through them, and their YAML with holes. */
#include "readers/yaml_template.h"
#include "template/flow.h"
#include "template/holes.h"
#include "tests/fuzz/fuzz.h"

static void require_words_in_place(const Template *template, const Words *words) {
    VEC_EACH (item, words) {
        const Word *word = *item;
        REQUIRE(word->action->span.start < word->span.start && word->span.start <= word->span.end);
        REQUIRE(word->span.end < word->action->span.end && word->action->end <= template->text.length);
        REQUIRE(word->spelling == SPELLING_INDIRECT ||
                str_equal(word->text, str_slice(template->text, word->span.start, word->span.end)));
    }
}

static void require_holes_in_order(Arena *arena, const Template *template) {
    const Holes holes = holes_find(arena, template);
    size_t done = 0;
    VEC_EACH (hole, &holes) {
        REQUIRE(done <= hole->span.start && hole->span.start < hole->span.end);
        done = hole->span.end;
    }
    const Str masked = holes_mask(arena, template->text, &holes);
    REQUIRE(masked.length == template->text.length && !str_contains(masked, STR("{{")));
}

static Actions find_defines(void *context, Str name) {
    const Template *template = context;
    VEC_EACH (define, &template->defines) {
        if (str_equal((*define)->name->text, name)) {
            return (Actions){define, 1, 1};
        }
    }
    return (Actions){0};
}

static Templates find_texts(void *context, const Access *access, Str argument) {
    (void)context;
    (void)access;
    (void)argument;
    return (Templates){0};
}

static bool is_never_tested(void *context, const Access *tested, bool is_else) {
    (void)context;
    (void)tested;
    (void)is_else;
    return false;
}

static void require_sound_flow(Arena *arena, const Template *template) {
    Flow *flow = flow_new(arena, STR("Values"), (FlowSources){(void *)template, find_defines, find_texts});
    flow_render(flow, template);
    VEC_EACH (define, &template->defines) {
        flow_try(flow, &(*define)->body);
    }
    for (size_t i = 1; i < flow->trail.accesses.count; i++) {
        const Access *access = flow->trail.accesses.items[i];
        REQUIRE(access->index == i && access->parent->index < i && access->word->template == template);
        REQUIRE(i > 100 || !guard_tests(access->guard, is_never_tested, NULL));
    }
}

/* The same node after it was given this value; NULL when the edit is refused or changes the YAML's shape. */
static const Node *after_edit(Arena *arena, const Tree *tree, const Node *node, Str value) {
    Rewrite *edit = &(Rewrite){.kind = REWRITE_VALUE, .node = node->index, .text = value, .is_string = true};
    const Str bytes = yaml_template_rewrite(arena, tree, &(NodeList){0}, &(Rewrites){&edit, 1, 1});
    REQUIRE(!bytes.data == !!edit->refusal.data);
    if (!bytes.data) {
        return NULL;
    }
    Tree *again = ARENA_NEW(arena, Tree);
    REQUIRE(yaml_template_parse(arena, bytes, again));
    REQUIRE(str_starts(again->text, str_slice(tree->text, 0, node->start)));
    REQUIRE(str_ends(again->text, str_skip(tree->text, node->end)));
    return again->node_count == tree->node_count ? tree_nodes(arena, again)[node->index] : NULL;
}

static bool is_name_of_word(const Node *node) {
    return !node->is_derived && node_key(node) && str_is(node_text(node_key(node)), "name");
}

static void require_edits_read_back(Arena *arena, const Tree *tree) {
    enum { MOST_EDITS = 6 };
    const Node **nodes = tree_nodes(arena, tree);
    const size_t words_end =
        tree->documents.count > 1 ? tree->documents.items[1].root->index : tree->node_count;
    size_t edits[2] = {0};
    for (size_t i = 0; i < tree->node_count; i++) {
        const Node *node = nodes[i];
        const bool is_word = i < words_end;
        REQUIRE(node && node->start <= node->end && node->end <= tree->text.length);
        if (node->kind != NODE_SCALAR || node->is_opaque || !is_name_of_word(node) ||
            edits[is_word]++ >= MOST_EDITS) {
            continue;
        }
        const Str value = is_word ? STR("renamed") : str_concat(arena, node_text(node), STR("-renamed"));
        const Node *edited = after_edit(arena, tree, node, value);
        REQUIRE(!edited || str_equal(node_text(edited), value));
    }
}

static void fuzz(Arena *arena, Str input) {
    const Template *template = template_parse(arena, input);
    if (template->problem.data) {
        REQUIRE(template->problem_offset <= input.length && !template->actions.count);
        return;
    }
    require_words_in_place(template, &template->keys);
    require_words_in_place(template, &template->calls);
    require_holes_in_order(arena, template);
    require_sound_flow(arena, template);
    Tree tree;
    if (yaml_template_parse(arena, input, &tree)) {
        require_edits_read_back(arena, &tree);
    }
}
