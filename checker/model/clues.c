#include "model/clues.h"

#include <strings.h>

#include "support/path.h"

/* A reader of another syntax makes up keys and values, which the bytes need not show. */
typedef enum Foreign {
    FOREIGN_NOWHERE,
    FOREIGN_IN_OTHER_FILES, /* in those that are not read as YAML */
    FOREIGN_ANYWHERE,       /* also inside a string */
} Foreign;

typedef struct TypeClues {
    bool is_prepared;
    Foreign foreign;
} TypeClues;

struct Clues {
    Arena *arena;
    TypeClues *by_type;
    const Clue **by_place; /* by their order */
};

/* A clue being put together. */
typedef struct Gathering {
    Arena *arena;
    Clue *clue;
    bool self_is_document;
} Gathering;

static Gathering aside(Gathering gathering, Clue *clue) {
    gathering.clue = clue;
    return gathering;
}

static void require_key(Gathering gathering, Str key, bool is_top) {
    if (is_top) {
        words_add_top_key(gathering.arena, &gathering.clue->words, key);
    } else {
        words_add(gathering.arena, &gathering.clue->words, key, true);
    }
}

static void require_step(Gathering gathering, const QueryStep *step, bool is_top) {
    if (step->kind == QUERY_KEY) {
        require_key(gathering, step->text, is_top);
    } else if (step->kind == QUERY_CHOICE) {
        Choices choices = {0};
        VEC_EACH (key, &step->choices) {
            Clue choice = {0};
            require_key(aside(gathering, &choice), *key, is_top);
            VEC_PUSH(gathering.arena, &choices, choice);
        }
        VEC_PUSH(gathering.arena, &gathering.clue->choices, choices);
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
        Clue keys = {0};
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
    Clue written = {0};
    Words *words = ways.constants.count ? &written.words : &gathering.clue->words;
    (ignores_case ? words_add_in_any_case : words_add)(gathering.arena, words, text,
                                                       !ways.is_written_in_part);
    if (ways.constants.count) {
        VEC_PUSH(gathering.arena, &ways.constants, written);
        VEC_PUSH(gathering.arena, &gathering.clue->choices, ways.constants);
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
        words_add(gathering.arena, &gathering.clue->words, text, true);
    } else if (subject->op == OP_MEMBER && subject->member->kind == MEMBER_ATTRIBUTE) {
        require_value(gathering, subject->member->definition, text, false);
    }
}

/* Set{'a', 'b'}->includes(subject) */
static void require_listed_text(Gathering gathering, const Expr *list, const Expr *subject) {
    Choices choices = {0};
    VEC_EACH (item, &list->operands) {
        Clue choice = {0};
        if (is_string_literal(*item)) {
            require_text(aside(gathering, &choice), subject, (*item)->literal.text);
        }
        VEC_PUSH(gathering.arena, &choices, choice);
    }
    VEC_PUSH(gathering.arena, &gathering.clue->choices, choices);
}

static void require_truth(Gathering gathering, const Expr *expr, bool truth);

static void require_either(Gathering gathering, const Expr *expr, bool truth) {
    Choices choices = {0};
    VEC_EACH (side, &expr->operands) {
        Clue choice = {0};
        require_truth(aside(gathering, &choice), *side, truth);
        VEC_PUSH(gathering.arena, &choices, choice);
    }
    VEC_PUSH(gathering.arena, &gathering.clue->choices, choices);
}

static void require_items(Gathering gathering, const Expr *collection) {
    require_defined(gathering, collection->op == OP_CONVERT ? operand(collection, 0) : collection);
}

static void require_passed_test(Gathering gathering, const Expr *expr) {
    if (expr->op == OP_EQUAL && is_string_literal(operand(expr, 1))) {
        require_text(gathering, operand(expr, 0), operand(expr, 1)->literal.text);
    } else if (expr->op == OP_STARTS_WITH && is_raw_text(operand(expr, 0)) &&
               is_string_literal(operand(expr, 1))) {
        words_add(gathering.arena, &gathering.clue->words, operand(expr, 1)->literal.text, false);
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

static const Clue *clue_of_place(Arena *arena, const Place *place) {
    Gathering gathering = {arena, ARENA_NEW(arena, Clue), false};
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
    return gathering.clue;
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

Clue clues_of_value(Arena *arena, const Attribute *attribute, Value value) {
    Clue clue = {0};
    if (value.kind == VALUE_STRING) {
        require_value((Gathering){arena, &clue, false}, attribute, value.text, attribute->ignores_case);
    } else if (value.kind == VALUE_BOOLEAN && is_only_computed(attribute)) {
        require_truth((Gathering){arena, &clue, false}, attribute->compute->root, value.boolean);
    }
    return clue;
}

Clues *clues_new(Arena *arena, const RuleSet *rules) {
    Clues *clues = ARENA_NEW(arena, Clues);
    clues->arena = arena;
    clues->by_type = ARENA_ARRAY(arena, TypeClues, rules->types.count);
    size_t place_count = 0;
    VEC_EACH (type, &rules->types) {
        place_count += (*type)->places.count;
    }
    clues->by_place = ARENA_ARRAY(arena, const Clue *, place_count);
    return clues;
}

static Foreign most_foreign(const EntityType *type, Foreign most) {
    VEC_EACH (place, &type->places) {
        const Foreign own = (*place)->parse ? FOREIGN_ANYWHERE : FOREIGN_IN_OTHER_FILES;
        most = (*place)->syntax.data && own > most ? own : most;
    }
    return most;
}

void clues_prepare(Clues *clues, const EntityType *type) {
    TypeClues *own = &clues->by_type[type->id];
    if (own->is_prepared) {
        return;
    }
    own->is_prepared = true;
    own->foreign = most_foreign(type, FOREIGN_NOWHERE);
    VEC_EACH (ancestor, &type->class.ancestors) {
        own->foreign = most_foreign(type_of_class(*ancestor), own->foreign);
        clues_prepare(clues, type_of_class(*ancestor));
    }
    VEC_EACH (place, &type->places) {
        clues->by_place[(*place)->order] = clue_of_place(clues->arena, *place);
    }
}

static bool shows(const Glance *glance, const Clue *clue) {
    if (!glance_may_show(glance, &clue->words)) {
        return false;
    }
    VEC_EACH (choices, &clue->choices) {
        size_t tried = 0;
        while (tried < choices->count && !shows(glance, &choices->items[tried])) {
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
typedef struct Inquiry {
    const Clues *clues;
    const FileOutside *file;
    const EntityType *tried[MOST_TYPES_TRIED];
    size_t tried_count;
} Inquiry;

static bool words_tell(const Inquiry *inquiry, const EntityType *type) {
    const Foreign foreign = inquiry->clues->by_type[type->id].foreign;
    return inquiry->file->glance.slots &&
           (foreign == FOREIGN_NOWHERE ||
            (foreign == FOREIGN_IN_OTHER_FILES && inquiry->file->readers == reader_set_of(YAML_READER)));
}

/* A reader of templates gives documents of several syntaxes, but none of plain YAML or text. */
static bool may_give_syntax(ReaderSet readers, const Place *place) {
    if (!place->syntax.data || place->parse) {
        return readers & reader_set_of(YAML_READER);
    }
    const ReaderSet plain = reader_set_of(YAML_READER) | reader_set_of(TEXT_READER);
    return readers & (str_is(place->syntax, TEXT_READER->name) ? reader_set_of(TEXT_READER) : ~plain);
}

static bool may_hold_any(Inquiry *inquiry, const Places *places);

/* The search ends at the first way up to the file, so a type that is met again has nothing new to offer. */
static bool may_hold_parent(Inquiry *inquiry, const Place *place) {
    if (starts_at_document(place)) {
        return may_give_syntax(inquiry->file->readers, place);
    }
    for (size_t i = 0; i < inquiry->tried_count; i++) {
        if (inquiry->tried[i] == place->parent) {
            return false;
        }
    }
    if (inquiry->tried_count == MOST_TYPES_TRIED) {
        return true;
    }
    inquiry->tried[inquiry->tried_count++] = place->parent;
    return may_hold_any(inquiry, &place->parent->places);
}

static bool may_hold_any(Inquiry *inquiry, const Places *places) {
    VEC_EACH (item, places) {
        const Place *place = *item;
        if ((!place->files.count || globs_match(&place->files, inquiry->file->path)) &&
            (!words_tell(inquiry, place->type) ||
             shows(&inquiry->file->glance, inquiry->clues->by_place[place->order])) &&
            may_hold_parent(inquiry, place)) {
            return true;
        }
    }
    return false;
}

bool clues_allow(const Clues *clues, const Wish *wish, const FileOutside *file) {
    if (!wish->places) {
        return !file->glance.slots || shows(&file->glance, &wish->value);
    }
    if (!wish->places->count) {
        return false;
    }
    // Clearing the list of types would take longer than most answers do.
    Inquiry inquiry;
    inquiry.clues = clues;
    inquiry.file = file;
    inquiry.tried_count = 0;
    const bool lacks_value =
        words_tell(&inquiry, wish->places->items[0]->type) && !shows(&file->glance, &wish->value);
    return !lacks_value && may_hold_any(&inquiry, wish->places);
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
