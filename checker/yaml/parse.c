/* Builds a Tree from libyaml's events. */
#include <assert.h>
#include <ctype.h>
#include <yaml.h>

#include "support/limits.h"
#include "support/map.h"
#include "yaml/mask.h"
#include "yaml/tree.h"

typedef struct Anchor {
    const Node *node;
    size_t values; /* with its aliases expanded; 0 while it is still open */
    size_t height; /* the levels of collections in it, likewise */
} Anchor;

typedef struct OpenCollection {
    Node *node, *last;
    Anchor *anchor;
    size_t values_before;
    size_t height; /* of its highest child */
} OpenCollection;

typedef struct Builder {
    Arena *arena;
    Tree *tree;
    Str input; /* what libyaml reads: as long as the text, with what it would refuse masked */
    size_t first_byte;
    bool is_ascii;
    size_t cursor_character, cursor_byte;
    Map anchors;
    const AliasMender *mender; /* may be NULL */
    size_t alias_values, text_values;
    Document document;
    size_t depth;
    OpenCollection *open;
} Builder;

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* libyaml's marks count characters. */
static uint32_t byte_at(Builder *builder, yaml_mark_t mark) {
    const Str input = builder->input;
    if (builder->is_ascii) {
        const size_t byte = builder->first_byte + mark.index;
        return (uint32_t)(byte < input.length ? byte : input.length);
    }
    size_t byte = builder->cursor_byte;
    for (; builder->cursor_character < mark.index && byte < input.length; builder->cursor_character++) {
        while (++byte < input.length && continues_character(input.data[byte])) {
        }
    }
    for (; builder->cursor_character > mark.index; builder->cursor_character--) {
        while (continues_character(input.data[--byte])) {
        }
    }
    builder->cursor_byte = byte;
    return (uint32_t)byte;
}

static bool refuse(Builder *builder, size_t offset, Str problem, bool past_limit) {
    builder->tree->problem = problem;
    builder->tree->problem_offset = offset;
    builder->tree->past_limit = past_limit;
    return false;
}

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

/* libyaml also ends a line at the breaks of YAML 1.1. Gives the bytes of the break at `offset`, or 0. */
static uint32_t break_at(Str text, uint32_t offset) {
    const Str rest = str_skip(text, offset);
    if (str_starts(rest, STR("\xE2\x80\xA8")) || str_starts(rest, STR("\xE2\x80\xA9"))) {
        return 3;
    }
    return str_starts(rest, STR("\xC2\x85")) ? 2 : rest.data[0] == '\n' || rest.data[0] == '\r';
}

static uint32_t skip_blanks_and_comments(Str text, uint32_t offset, uint32_t end) {
    for (bool in_comment = false; offset < end;) {
        const uint32_t line_break = break_at(text, offset);
        in_comment = text.data[offset] == '#' || (in_comment && !line_break);
        if (!in_comment && !line_break && !is_blank(text.data[offset])) {
            break;
        }
        offset += line_break ? line_break : 1;
    }
    return offset;
}

static uint32_t skip_properties(Str text, uint32_t offset, uint32_t end, int count) {
    for (; count > 0; count--) {
        const bool is_anchor = offset < end && text.data[offset++] == '&';
        while (offset < end && (is_anchor ? isalnum((unsigned char)text.data[offset]) ||
                                                text.data[offset] == '-' || text.data[offset] == '_'
                                          : !is_blank(text.data[offset]) && !break_at(text, offset))) {
            offset++;
        }
        offset = skip_blanks_and_comments(text, offset, end);
    }
    return offset;
}

static Node *add_node(Builder *builder, const yaml_event_t *event, NodeKind kind, int properties) {
    Node *node = ARENA_NEW(builder->arena, Node);
    node->kind = (uint8_t)kind;
    node->index = builder->tree->node_count++;
    node->outer = byte_at(builder, event->start_mark);
    node->end = byte_at(builder, event->end_mark);
    node->start = skip_properties(builder->input, node->outer, node->end, properties);
    if (!builder->depth) {
        builder->document.root = node;
        return node;
    }
    OpenCollection *open = &builder->open[builder->depth - 1];
    node->parent = open->node;
    *(open->last ? &open->last->next : &open->node->first) = node;
    open->last = node;
    open->node->length++;
    return node;
}

static bool is_key(const Node *newest) {
    return newest->parent && newest->parent->kind == NODE_MAPPING && newest->parent->length % 2;
}

static size_t values_so_far(const Builder *builder) {
    return builder->tree->node_count + builder->alias_values + builder->text_values;
}

static void note_child_height(Builder *builder, size_t height) {
    if (builder->depth && builder->open[builder->depth - 1].height < height) {
        builder->open[builder->depth - 1].height = height;
    }
}

static bool refuse_nesting(Builder *builder, const Node *node) {
    return refuse(builder, node->start,
                  str_format(builder->arena, "nested deeper than the limit of %d levels", LIMIT_NESTING),
                  true);
}

static Anchor *add_anchor(Builder *builder, const yaml_char_t *name, const Node *node, size_t values) {
    if (!name) {
        return NULL;
    }
    Anchor *anchor = ARENA_NEW(builder->arena, Anchor);
    *anchor = (Anchor){node, values, 0};
    map_put(builder->arena, &builder->anchors, str_from((const char *)name), anchor);
    return anchor;
}

static NodeStyle scalar_style(yaml_scalar_style_t style) {
    switch (style) {
    case YAML_SINGLE_QUOTED_SCALAR_STYLE:
        return STYLE_SINGLE;
    case YAML_DOUBLE_QUOTED_SCALAR_STYLE:
        return STYLE_DOUBLE;
    case YAML_LITERAL_SCALAR_STYLE:
    case YAML_FOLDED_SCALAR_STYLE:
        return STYLE_BLOCK;
    default:
        return STYLE_PLAIN;
    }
}

static void add_scalar(Builder *builder, const yaml_event_t *event) {
    const char *tag = (const char *)event->data.scalar.tag;
    Node *node = add_node(builder, event, NODE_SCALAR, !!event->data.scalar.anchor + !!tag);
    const Str text = builder->tree->text;
    const Str value = {(const char *)event->data.scalar.value, event->data.scalar.length};
    node->style = (uint8_t)scalar_style(event->data.scalar.style);
    node->length = (uint32_t)value.length;
    while (node->style == STYLE_BLOCK && node->end > node->start && is_blank(text.data[node->end - 1])) {
        node->end--;
    }
    // Most values stand in the file as they are, and need no copy.
    const size_t first = node->start + (node->style != STYLE_PLAIN);
    const Str written = str_slice(text, first, first + value.length);
    node->data =
        value.length && str_equal(written, value) ? written.data : str_copy(builder->arena, value).data;
    node->is_tagged = tag != NULL;
    node->is_opaque =
        (tag && strcmp(tag, "!") != 0 && !str_starts(str_from(tag), STR("tag:yaml.org,2002:"))) ||
        (builder->input.data != text.data &&
         memcmp(builder->input.data + node->start, text.data + node->start, node->end - node->start) != 0);
    // Patterns read a long text again at each alias of it, so it counts as many values.
    builder->text_values += value.length / LIMIT_ALIAS_BYTES_PER_VALUE;
    add_anchor(builder, event->data.scalar.anchor, node, 1 + value.length / LIMIT_ALIAS_BYTES_PER_VALUE);
    if (is_key(node)) {
        key_filter_add(&builder->document.keys, value);
        node->parent->has_merge |= node_is_merge_key(node);
    }
}

static bool add_alias(Builder *builder, const yaml_event_t *event) {
    const char *name = (const char *)event->data.alias.anchor;
    const Anchor *anchor = map_get(&builder->anchors, str_from(name));
    if (!anchor && builder->mender) {
        const Str other = builder->mender->anchor_for(
            builder->mender->context, builder->tree->documents.count, byte_at(builder, event->start_mark));
        if (other.data && !other.length) {
            add_node(builder, event, NODE_SCALAR, 0)->data = "";
            return true;
        }
        anchor = map_get(&builder->anchors, other);
    }
    if (!anchor || !anchor->values) {
        builder->tree->lacks_anchor = !anchor;
        // The name is not shown: it may be a password that starts with a star and lacks its quotes.
        return refuse(builder, byte_at(builder, event->start_mark),
                      anchor ? STR("an alias stands inside its own anchor") : STR("an alias has no anchor"),
                      false);
    }
    Node *node = add_node(builder, event, NODE_ALIAS, 0);
    node->target = anchor->node;
    builder->tree->has_alias = true;
    if (is_key(node)) {
        key_filter_add(&builder->document.keys, node_text(node->target));
    }
    if (builder->depth + anchor->height > LIMIT_NESTING) {
        return refuse_nesting(builder, node);
    }
    note_child_height(builder, anchor->height);
    builder->alias_values += anchor->values;
    return builder->alias_values <= LIMIT_ALIAS_VALUES ||
           refuse(
               builder, node->start,
               str_format(builder->arena, "aliases expand past the limit of %d values", LIMIT_ALIAS_VALUES),
               true);
}

static bool open_collection(Builder *builder, const yaml_event_t *event) {
    const bool is_mapping = event->type == YAML_MAPPING_START_EVENT;
    const yaml_char_t *anchor =
        is_mapping ? event->data.mapping_start.anchor : event->data.sequence_start.anchor;
    const yaml_char_t *tag = is_mapping ? event->data.mapping_start.tag : event->data.sequence_start.tag;
    const size_t values_before = values_so_far(builder);
    Node *node = add_node(builder, event, is_mapping ? NODE_MAPPING : NODE_SEQUENCE, !!anchor + !!tag);
    const bool is_flow = is_mapping ? event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                                    : event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    node->style = is_flow ? STYLE_FLOW : STYLE_BLOCK;
    node->is_tagged = tag != NULL;
    builder->tree->has_mapping_as_key |= is_mapping && is_key(node);
    if (builder->depth == LIMIT_NESTING) {
        return refuse_nesting(builder, node);
    }
    builder->open[builder->depth++] =
        (OpenCollection){node, NULL, add_anchor(builder, anchor, node, 0), values_before, 0};
    return true;
}

static void close_collection(Builder *builder, const yaml_event_t *event) {
    assert(builder->depth > 0);
    const OpenCollection *open = &builder->open[--builder->depth];
    Node *node = open->node;
    // A block ends at the next token, past comments that are not its own. "[a: b]" has no brace to end at.
    const bool has_bracket = node->style == STYLE_FLOW && event->end_mark.index > event->start_mark.index &&
                             (!open->last || node->first->outer > node->start);
    node->end = has_bracket || !open->last ? byte_at(builder, event->end_mark) : open->last->end;
    if (open->anchor) {
        open->anchor->values = values_so_far(builder) - open->values_before;
        open->anchor->height = open->height + 1;
    }
    note_child_height(builder, open->height + 1);
}

static bool take_event(Builder *builder, const yaml_event_t *event) {
    if (builder->tree->node_count > LIMIT_FILE_VALUES) {
        return refuse(builder, byte_at(builder, event->start_mark),
                      str_format(builder->arena, "holds more than the limit of %d values", LIMIT_FILE_VALUES),
                      true);
    }
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        add_scalar(builder, event);
        return true;
    case YAML_ALIAS_EVENT:
        return add_alias(builder, event);
    case YAML_MAPPING_START_EVENT:
    case YAML_SEQUENCE_START_EVENT:
        return open_collection(builder, event);
    case YAML_MAPPING_END_EVENT:
    case YAML_SEQUENCE_END_EVENT:
        close_collection(builder, event);
        return true;
    case YAML_DOCUMENT_END_EVENT:
        VEC_PUSH(builder->arena, &builder->tree->documents, builder->document);
        builder->document = (Document){0};
        builder->anchors = (Map){0};
        return true;
    default:
        return true;
    }
}

static bool refuse_syntax(Builder *builder, const yaml_parser_t *parser) {
    const size_t offset = parser->error == YAML_READER_ERROR ? builder->first_byte + parser->problem_offset
                                                             : byte_at(builder, parser->problem_mark);
    const Str problem =
        str_format(builder->arena, "%s%s%s", parser->problem ? parser->problem : "out of memory",
                   parser->context ? " " : "", parser->context ? parser->context : "");
    return refuse(builder, offset, problem, false);
}

typedef enum Outcome { BUILT, REFUSED, REFUSED_BY_LIBYAML } Outcome;

static Outcome build(Arena *arena, Str input, bool is_ascii, const AliasMender *mender, Tree *tree) {
    OpenCollection open[LIMIT_NESTING];
    const size_t first_byte = str_starts(input, STR("\xEF\xBB\xBF")) ? 3 : 0;
    Builder builder = {.arena = arena,
                       .tree = tree,
                       .input = input,
                       .first_byte = first_byte,
                       .is_ascii = is_ascii,
                       .cursor_byte = first_byte,
                       .mender = mender,
                       .open = open};
    *tree = (Tree){.text = tree->text, .encoding = tree->encoding};
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) {
        refuse(&builder, 0, STR("out of memory"), true);
        return REFUSED;
    }
    yaml_parser_set_input_string(&parser, (const unsigned char *)input.data + first_byte,
                                 input.length - first_byte);
    yaml_parser_set_encoding(&parser, YAML_UTF8_ENCODING);
    bool parsed = true;
    for (bool ended = false; parsed && !ended;) {
        yaml_event_t event;
        if (!yaml_parser_parse(&parser, &event)) {
            parsed = refuse_syntax(&builder, &parser);
            break;
        }
        ended = event.type == YAML_STREAM_END_EVENT;
        parsed = take_event(&builder, &event);
        yaml_event_delete(&event);
    }
    const Outcome outcome = parsed ? BUILT : parser.error ? REFUSED_BY_LIBYAML : REFUSED;
    yaml_parser_delete(&parser);
    tree->documents.count = parsed ? tree->documents.count : 0;
    return outcome;
}

/* libyaml compares each directive with all before it, and gives no event until it has read them all. */
static bool has_too_many_directives(Arena *arena, Tree *tree) {
    enum { HARMLESS_BYTES = 65536 };
    size_t count = 0;
    for (size_t at = 0;
         tree->text.length > HARMLESS_BYTES && (at = str_find(tree->text, STR("%TAG"), at)) != STR_NOT_FOUND;
         at++) {
        if (++count > LIMIT_TAG_DIRECTIVES) {
            tree->problem =
                str_format(arena, "holds more than the limit of %d %%TAG directives", LIMIT_TAG_DIRECTIVES);
            tree->problem_offset = at;
            tree->past_limit = true;
            break;
        }
    }
    return tree->past_limit;
}

/* Names the cause, where libyaml would name a symptom some lines further on. */
static void point_at_merge_conflict(Tree *tree) {
    const Str marker = STR("\n<<<<<<< ");
    const size_t found = str_find(tree->text, marker, 0);
    if (found != STR_NOT_FOUND || str_starts(tree->text, str_skip(marker, 1))) {
        tree->problem = STR("an unresolved merge conflict");
        tree->problem_offset = str_starts(tree->text, str_skip(marker, 1)) ? 0 : found + 1;
    }
}

bool tree_parse(Arena *arena, Str bytes, Tree *tree) {
    return tree_parse_mending(arena, bytes, NULL, tree);
}

/* Each round hides one more thing from libyaml, and parses it all again. */
static Outcome build_masking(Arena *arena, Str text, const AliasMender *mender, Tree *tree) {
    enum { MOST_BYTES_PARSED_AGAIN = 16 * 1024 * 1024 };
    const bool is_ascii = encoding_is_ascii(text);
    Str input = is_ascii ? text : mask_inner_marks(arena, encoding_repair(arena, text));
    Outcome outcome = build(arena, input, is_ascii, mender, tree);
    for (size_t spent = 0; outcome == REFUSED_BY_LIBYAML && spent < MOST_BYTES_PARSED_AGAIN;
         spent += input.length) {
        Str masked = spent ? input : mask_refused(arena, input);
        if (masked.data == input.data) {
            masked = mask_go_spelling(arena, input, tree->problem, tree->problem_offset);
        }
        if (masked.data == input.data) {
            break;
        }
        input = masked;
        outcome = build(arena, input, is_ascii, mender, tree);
    }
    return outcome;
}

static bool start_tree(Arena *arena, Str bytes, Tree *tree) {
    *tree = (Tree){.encoding = encoding_detect(bytes)};
    tree->text = bytes.length ? encoding_decode(arena, bytes, tree->encoding) : STR("");
    if (!tree->text.data) {
        tree->text = STR("");
        tree->problem =
            encoding_unit_bytes(tree->encoding) == 2 ? STR("malformed UTF-16") : STR("malformed UTF-32");
        return false;
    }
    return !has_too_many_directives(arena, tree);
}

bool tree_parse_mending(Arena *arena, Str bytes, const AliasMender *mender, Tree *tree) {
    if (!start_tree(arena, bytes, tree)) {
        return false;
    }
    const Outcome outcome = build_masking(arena, tree->text, mender, tree);
    if (outcome == REFUSED_BY_LIBYAML) {
        point_at_merge_conflict(tree);
    }
    return outcome == BUILT;
}

/* Where the next "---" line starts, or the end of the text. */
static size_t next_document(Str text, size_t from) {
    for (size_t at = from; (at = str_find(text, STR("\n---"), at)) != STR_NOT_FOUND; at++) {
        if (at + 4 == text.length || is_blank(text.data[at + 4])) {
            return at + 1;
        }
    }
    return text.length;
}

bool tree_parse_around_faults(Arena *arena, Str bytes, Tree *tree) {
    if (!start_tree(arena, bytes, tree)) {
        return false;
    }
    const Str text = tree->text;
    char *rest = arena_copy(arena, text.data, text.length);
    Tree faulty = {0};
    Arena scratch = {0};
    for (size_t start = 0, end = 0; start < text.length; start = end) {
        end = next_document(text, start);
        Tree alone = {.text = str_slice(text, start, end)};
        if (build_masking(&scratch, alone.text, NULL, &alone) != BUILT && !alone.past_limit) {
            VEC_PUSH(arena, &faulty.faults,
                     (Fault){alone.text, str_copy(arena, alone.problem), start + alone.problem_offset});
            memset(rest + start, '\n', end - start);
        }
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    const bool is_built = build_masking(arena, (Str){rest, text.length}, NULL, tree) == BUILT;
    tree->faults = faulty.faults;
    return is_built && tree->documents.count;
}

bool tree_parse_like(Arena *arena, const Tree *earlier, Str bytes, Tree *tree) {
    return earlier->faults.count
               ? tree_parse_around_faults(arena, bytes, tree) && tree->faults.count == earlier->faults.count
               : tree_parse(arena, bytes, tree);
}
