#include "model/needed_words.h"

#include <strings.h>

#include "support/path.h"

/* A reader of another syntax makes up keys and values, which the bytes need not show. */
typedef enum Foreign {
    FOREIGN_NOWHERE,
    FOREIGN_IN_OTHER_FILES, /* in those that are not read as YAML */
    FOREIGN_ANYWHERE,       /* also inside a string */
} Foreign;

typedef struct TypeNeeds {
    bool is_prepared;
    Foreign foreign;
} TypeNeeds;

struct WordNeeds {
    Arena *arena;
    TypeNeeds *by_type;
    const NeededWords **by_place; /* by their order */
};

/* What is needed, being put together. */
typedef struct Gathering {
    Arena *arena;
    NeededWords *needed;
    bool self_is_document;
} Gathering;

static Gathering aside(Gathering gathering, NeededWords *needed) {
    gathering.needed = needed;
    return gathering;
}

static void require_key(Gathering gathering, Str key, bool is_top) {
    if (is_top) {
        words_add_top_key(gathering.arena, &gathering.needed->words, key);
    } else {
        words_add(gathering.arena, &gathering.needed->words, key, true);
    }
}

static void require_step(Gathering gathering, const QueryStep *step, bool is_top) {
    if (step->kind == QUERY_KEY) {
        require_key(gathering, step->text, is_top);
    } else if (step->kind == QUERY_CHOICE) {
        Choices choices = {0};
        VEC_EACH (key, &step->choices) {
            NeededWords choice = {0};
            require_key(aside(gathering, &choice), *key, is_top);
            VEC_PUSH(gathering.arena, &choices, choice);
        }
        VEC_PUSH(gathering.arena, &gathering.needed->choices, choices);
    }
}

/* The ways in which a file can come by a value. */
typedef struct Ways {
    bool is_written_in_part; /* a pattern may cut it out of a longer word */
    bool ignores_case;
    bool needs_nothing; /* the rules may supply it anywhere */
    Choices constants;  /* the keys of each place that sets it */
} Ways;

static bool is_spelling_of(const Ways *ways, Str given, Str text) {
    return ways->ignores_case && given.length && given.length == text.length
               ? strncasecmp(given.data, text.data, text.length) == 0
               : str_equal(given, text);
}

static void add_way_at(Arena *arena, Ways *ways, const Attribute *attribute, const Place *place, Str text) {
    const AttributeSource *source = &place->sources[attribute->index];
    if (!source->constant.data) {
        ways->needs_nothing |= attribute->compute && !source->path;
        ways->is_written_in_part |= source->is_group || attribute->pattern;
    } else if (is_spelling_of(ways, source->constant, text)) {
        NeededWords keys = {0};
        VEC_EACH (step, &place->at.steps) {
            require_step((Gathering){arena, &keys, false}, step, false);
        }
        VEC_PUSH(arena, &ways->constants, keys);
    }
}

/* A condition compares exactly, also where a lookup ignores case. */
static void require_value(Gathering gathering, const Attribute *attribute, Str text, bool ignores_case) {
    Ways ways = {.ignores_case = ignores_case};
    for (; attribute; attribute = attribute->fallback) {
        const bool is_default =
            attribute->default_text.data && is_spelling_of(&ways, attribute->default_text, text);
        const bool has_other_spellings = attribute->member.type.sort != SORT_STRING;
        ways.needs_nothing |= is_default || has_other_spellings || !attribute->owner->places.count;
        VEC_EACH (place, &attribute->owner->places) {
            add_way_at(gathering.arena, &ways, attribute, *place, text);
        }
    }
    if (ways.needs_nothing) {
        return;
    }
    NeededWords written = {0};
    Words *words = ways.constants.count ? &written.words : &gathering.needed->words;
    (ignores_case ? words_add_in_any_case : words_add)(gathering.arena, words, text,
                                                       !ways.is_written_in_part);
    if (ways.constants.count) {
        VEC_PUSH(gathering.arena, &ways.constants, written);
        VEC_PUSH(gathering.arena, &gathering.needed->choices, ways.constants);
    }
}

static bool is_self(const Expr *expr) {
    return expr->op == OP_VARIABLE && expr->variable == 0;
}

static bool is_string_literal(const Expr *expr) {
    return expr->op == OP_LITERAL && expr->type.sort == SORT_STRING;
}

/* Whether the result is undefined when its first operand is. */
static bool needs_first_operand(const Expr *expr) {
    switch (expr->op) {
    case OP_CONVERT:
        return expr->type.shape == SHAPE_ONE;
    case OP_RAW_KEY:
    case OP_EQUAL:
    case OP_UNEQUAL:
    case OP_LESS:
    case OP_AT_MOST:
    case OP_GREATER:
    case OP_AT_LEAST:
    case OP_LENGTH:
    case OP_STARTS_WITH:
    case OP_ENDS_WITH:
    case OP_MATCHES:
        return expr->operands.count > 0;
    default:
        return false;
    }
}

static void require_defined(Gathering gathering, const Expr *expr) {
    if (expr->op == OP_RAW_KEY) {
        require_key(gathering, expr->name,
                    gathering.self_is_document && expr->operands.count && is_self(operand(expr, 0)));
    }
    if (needs_first_operand(expr)) {
        require_defined(gathering, operand(expr, 0));
    }
}

static bool is_raw_text(const Expr *expr) {
    return expr->op == OP_CONVERT && operand(expr, 0)->type.sort == SORT_RAW;
}

static void require_text(Gathering gathering, const Expr *subject, Str text) {
    if (is_raw_text(subject)) {
        words_add(gathering.arena, &gathering.needed->words, text, true);
    } else if (subject->op == OP_MEMBER && subject->member->kind == MEMBER_ATTRIBUTE) {
        require_value(gathering, subject->member->definition, text, false);
    }
}

/* Set{'a', 'b'}->includes(subject) */
static void require_listed_text(Gathering gathering, const Expr *list, const Expr *subject) {
    Choices choices = {0};
    VEC_EACH (item, &list->operands) {
        NeededWords choice = {0};
        if (is_string_literal(*item)) {
            require_text(aside(gathering, &choice), subject, (*item)->literal.text);
        }
        VEC_PUSH(gathering.arena, &choices, choice);
    }
    VEC_PUSH(gathering.arena, &gathering.needed->choices, choices);
}

static void require_truth(Gathering gathering, const Expr *expr, bool truth);

static void require_either(Gathering gathering, const Expr *expr, bool truth) {
    Choices choices = {0};
    VEC_EACH (side, &expr->operands) {
        NeededWords choice = {0};
        require_truth(aside(gathering, &choice), *side, truth);
        VEC_PUSH(gathering.arena, &choices, choice);
    }
    VEC_PUSH(gathering.arena, &gathering.needed->choices, choices);
}

static void require_items(Gathering gathering, const Expr *collection) {
    require_defined(gathering, collection->op == OP_CONVERT ? operand(collection, 0) : collection);
}

static void require_passed_test(Gathering gathering, const Expr *expr) {
    if (expr->op == OP_EQUAL && is_string_literal(operand(expr, 1))) {
        require_text(gathering, operand(expr, 0), operand(expr, 1)->literal.text);
    } else if (expr->op == OP_STARTS_WITH && is_raw_text(operand(expr, 0)) &&
               is_string_literal(operand(expr, 1))) {
        words_add(gathering.arena, &gathering.needed->words, operand(expr, 1)->literal.text, false);
    } else if (expr->op == OP_INCLUDES && operand(expr, 0)->op == OP_COLLECTION) {
        require_listed_text(gathering, operand(expr, 0), operand(expr, 1));
    } else if (expr->op == OP_EXISTS || expr->op == OP_ONE) {
        require_items(gathering, operand(expr, 0));
        require_truth(gathering, operand(expr, 1), true);
    } else if (expr->op == OP_NOT_EMPTY) {
        require_items(gathering, operand(expr, 0));
    }
}

/* Adds what it takes for a condition to be true, or to be false. What is not understood takes nothing. */
static void require_truth(Gathering gathering, const Expr *expr, bool truth) {
    if (expr->op == OP_NOT) {
        require_truth(gathering, operand(expr, 0), !truth);
    } else if (expr->op == (truth ? OP_AND : OP_OR)) {
        require_truth(gathering, operand(expr, 0), truth);
        require_truth(gathering, operand(expr, 1), truth);
    } else if (expr->op == (truth ? OP_OR : OP_AND)) {
        require_either(gathering, expr, truth);
    } else if (expr->op == OP_LET) {
        require_truth(gathering, operand(expr, 1), truth);
    } else if (expr->op == OP_IS_UNDEFINED && !truth) {
        require_defined(gathering, operand(expr, 0));
    } else {
        require_defined(gathering, expr);
        if (truth) {
            require_passed_test(gathering, expr);
        }
    }
}

static bool starts_at_document(const Place *place) {
    return !place->parent->class.ancestors.count;
}

static const NeededWords *words_needed_at_place(Arena *arena, const Place *place) {
    Gathering gathering = {arena, ARENA_NEW(arena, NeededWords), false};
    VEC_EACH (step, &place->at.steps) {
        require_step(gathering, step, starts_at_document(place) && step == place->at.steps.items);
    }
    if (place->when) {
        require_truth(gathering, place->when->root, true);
    }
    gathering.self_is_document = starts_at_document(place) && !place->at.steps.count && !place->parse;
    if (place->where) {
        require_truth(gathering, place->where->root, true);
    }
    return gathering.needed;
}

static bool is_only_computed(const Attribute *attribute) {
    VEC_EACH (place, &attribute->owner->places) {
        const AttributeSource *source = &(*place)->sources[attribute->index];
        if (source->path || source->constant.data || source->is_group) {
            return false;
        }
    }
    return attribute->compute && !attribute->fallback && !attribute->default_text.data;
}

NeededWords words_needed_for_value(Arena *arena, const Attribute *attribute, Value value) {
    NeededWords needed = {0};
    if (value.kind == VALUE_STRING) {
        require_value((Gathering){arena, &needed, false}, attribute, value.text, attribute->ignores_case);
    } else if (value.kind == VALUE_BOOLEAN && is_only_computed(attribute)) {
        require_truth((Gathering){arena, &needed, false}, attribute->compute->root, value.boolean);
    }
    return needed;
}

WordNeeds *word_needs_new(Arena *arena, const RuleSet *rules) {
    WordNeeds *needs = ARENA_NEW(arena, WordNeeds);
    needs->arena = arena;
    needs->by_type = ARENA_ARRAY(arena, TypeNeeds, rules->types.count);
    size_t place_count = 0;
    VEC_EACH (type, &rules->types) {
        place_count += (*type)->places.count;
    }
    needs->by_place = ARENA_ARRAY(arena, const NeededWords *, place_count);
    return needs;
}

static Foreign most_foreign(const EntityType *type, Foreign most) {
    VEC_EACH (place, &type->places) {
        const Foreign own = (*place)->parse ? FOREIGN_ANYWHERE : FOREIGN_IN_OTHER_FILES;
        most = (*place)->syntax.data && own > most ? own : most;
    }
    return most;
}

void word_needs_prepare(WordNeeds *needs, const EntityType *type) {
    TypeNeeds *own = &needs->by_type[type->id];
    if (own->is_prepared) {
        return;
    }
    own->is_prepared = true;
    own->foreign = most_foreign(type, FOREIGN_NOWHERE);
    VEC_EACH (ancestor, &type->class.ancestors) {
        own->foreign = most_foreign(type_of_class(*ancestor), own->foreign);
        word_needs_prepare(needs, type_of_class(*ancestor));
    }
    VEC_EACH (place, &type->places) {
        needs->by_place[(*place)->order] = words_needed_at_place(needs->arena, *place);
    }
}

static bool shows(const WordIndex *word_index, const NeededWords *needed) {
    if (!word_index_may_show(word_index, &needed->words)) {
        return false;
    }
    VEC_EACH (choices, &needed->choices) {
        size_t tried = 0;
        while (tried < choices->count && !shows(word_index, &choices->items[tried])) {
            tried++;
        }
        if (tried == choices->count) {
            return false;
        }
    }
    return true;
}

enum { MOST_TYPES_TRIED = 64 };

/* One question about one file. */
typedef struct Question {
    const WordNeeds *needs;
    const FileOutside *file;
    const EntityType *tried[MOST_TYPES_TRIED];
    size_t tried_count;
} Question;

static bool words_tell(const Question *question, const EntityType *type) {
    const Foreign foreign = question->needs->by_type[type->id].foreign;
    return question->file->word_index.slots &&
           (foreign == FOREIGN_NOWHERE ||
            (foreign == FOREIGN_IN_OTHER_FILES && question->file->readers == reader_set_of(YAML_READER)));
}

/* A reader of templates gives documents of several syntaxes, but none of plain YAML or text. */
static bool may_give_syntax(ReaderSet readers, const Place *place) {
    if (!place->syntax.data || place->parse) {
        return readers & reader_set_of(YAML_READER);
    }
    const ReaderSet plain = reader_set_of(YAML_READER) | reader_set_of(TEXT_READER);
    return readers & (str_is(place->syntax, TEXT_READER->name) ? reader_set_of(TEXT_READER) : ~plain);
}

static bool may_hold_any(Question *question, const Places *places);

/* The search ends at the first way up to the file, so a type that is met again has nothing new to offer. */
static bool may_hold_parent(Question *question, const Place *place) {
    if (starts_at_document(place)) {
        return may_give_syntax(question->file->readers, place);
    }
    for (size_t i = 0; i < question->tried_count; i++) {
        if (question->tried[i] == place->parent) {
            return false;
        }
    }
    if (question->tried_count == MOST_TYPES_TRIED) {
        return true;
    }
    question->tried[question->tried_count++] = place->parent;
    return may_hold_any(question, &place->parent->places);
}

static bool may_hold_any(Question *question, const Places *places) {
    VEC_EACH (item, places) {
        const Place *place = *item;
        if ((!place->files.count || globs_match(&place->files, question->file->path)) &&
            (!words_tell(question, place->type) ||
             shows(&question->file->word_index, question->needs->by_place[place->order])) &&
            may_hold_parent(question, place)) {
            return true;
        }
    }
    return false;
}

bool word_needs_allow(const WordNeeds *needs, const Sought *sought, const FileOutside *file) {
    if (!sought->places) {
        return !file->word_index.slots || shows(&file->word_index, &sought->value);
    }
    if (!sought->places->count) {
        return false;
    }
    // Clearing the list of types would take longer than most answers do.
    Question question;
    question.needs = needs;
    question.file = file;
    question.tried_count = 0;
    const bool lacks_value =
        words_tell(&question, sought->places->items[0]->type) && !shows(&file->word_index, &sought->value);
    return !lacks_value && may_hold_any(&question, sought->places);
}

ReaderSet readers_for_path(const FileRules *rules, Str path) {
    ReaderSet readers = 0;
    for (size_t i = rules->readers.count; i-- > 0;) {
        const ReaderSpec *spec = &rules->readers.items[i];
        if (globs_match(&spec->files, path)) {
            readers |= reader_set_of(spec->reader);
            if (!spec->pattern) {
                break;
            }
        }
    }
    return readers;
}
