#include "layers/substitute.h"

typedef struct Variable {
    const Piece *value;
    bool has_several_values;
} Variable;

typedef struct Substitution {
    Build *build;
    const Regex *pattern;
    Map variables; /* by name */
    bool is_own;
} Substitution;

/* NULL unless it is a text that can be read. */
static Piece *value_of(const Build *build, const SubstituteStep *step, const Entity *variable) {
    Piece *value = step->value ? read_field(&build->reader, (Field){variable, step->value}) : NULL;
    if (!value && !variable->length) {
        value = read_entity(&build->reader, variable);
    }
    if (!value || !piece_text(value).data || value->is_opaque) {
        return NULL;
    }
    value->from.is_editable = false;
    value->from.is_variable = true;
    return value;
}

static void define(Substitution *substitution, Str name, const Piece *value) {
    Arena *arena = substitution->build->reader.memory->arena;
    const bool is_new = !map_get(&substitution->variables, name);
    Variable *variable = MAP_ENSURE(arena, &substitution->variables, name, Variable);
    variable->has_several_values |=
        !is_new && !(value && variable->value && str_equal(value->text, variable->value->text));
    variable->value = value;
}

/* NULL when the last match names no variable with one known value. */
static const Piece *matched_value(const Substitution *substitution, const Matcher *matcher) {
    const Str name = matcher_group(matcher, "name");
    const Variable *variable = name.data ? map_get(&substitution->variables, name) : NULL;
    return variable && !variable->has_several_values ? variable->value : NULL;
}

static bool substitute_in_scalar(const Substitution *substitution, Piece *scalar) {
    PieceArena *memory = substitution->build->reader.memory;
    Matcher *matcher = substitution->build->reader.model->matcher;
    const Str text = scalar->text;
    const Piece *done = NULL;
    size_t copied = 0;
    matcher_renew(matcher);
    for (size_t from = 0;
         from < text.length && regex_search(matcher, substitution->pattern, text, from) == REGEX_MATCH;) {
        const Str match = matcher_match(matcher);
        const size_t start = (size_t)(match.data - text.data);
        const Piece *value = matched_value(substitution, matcher);
        from = start + (match.length ? match.length : 1);
        if (value && match.length) {
            const Piece *literal = piece_slice(memory, scalar, (Span){copied, start});
            done = piece_concat(memory, done ? piece_concat(memory, done, literal) : literal, value);
            copied = from;
        }
    }
    if (done) {
        const Piece *as_written =
            substitution->is_own && !scalar->segments.count ? piece_clone(memory, scalar) : NULL;
        *scalar = *piece_concat(memory, done, piece_slice(memory, scalar, (Span){copied, text.length}));
        scalar->as_written = as_written;
    }
    return done != NULL;
}

/* `piece` may be NULL. */
static bool substitute_in(const Substitution *substitution, Piece *piece) {
    if (!piece || piece->kind == NODE_SCALAR) {
        return piece && substitute_in_scalar(substitution, piece);
    }
    bool has_changed = false;
    VEC_EACH (child, &piece->children) {
        has_changed |= substitute_in(substitution, child->key);
        has_changed |= substitute_in(substitution, child->value);
    }
    return has_changed;
}

/* Unlike a patch, this changes what a name is written as, so every earlier form changes with it. */
static void substitute_in_draft(const Substitution *substitution, Draft *draft) {
    draft->is_altered |= substitute_in(substitution, draft_root(substitution->build, draft));
    VEC_EACH (tracked, &draft->tracked) {
        substitute_in(substitution, tracked->written);
        substitute_in(substitution, tracked->patched);
        VEC_EACH (form, &tracked->forms) {
            substitute_in(substitution, form->core);
        }
    }
}

static bool is_written_in(const Draft *draft, const Entity *variable) {
    VEC_EACH (patch, &draft->patches) {
        if (entity_holds(*patch, variable)) {
            return true;
        }
    }
    return entity_holds(draft->entity, variable);
}

/* Of all the variables, or unless `owner` is NULL, of those that are written in it. */
static Substitution substitution_of(Build *build, const SubstituteStep *step, const Entities *variables,
                                    const Draft *owner) {
    Substitution substitution = {build, step->pattern, {0}, step->is_own};
    VEC_EACH (variable, variables) {
        const Str name = field_text((Field){*variable, step->key});
        if (name.length && (!owner || is_written_in(owner, *variable))) {
            define(&substitution, name, value_of(build, step, *variable));
        }
    }
    return substitution;
}

void step_substitute(Build *build, const Drafts *drafts, const SubstituteStep *step,
                     const Entities *variables) {
    const Substitution shared =
        step->is_own ? (Substitution){0} : substitution_of(build, step, variables, NULL);
    for (size_t i = 0; variables->count && i < drafts->count; i++) {
        Draft *draft = drafts->items[i];
        const Substitution substitution =
            step->is_own ? substitution_of(build, step, variables, draft) : shared;
        if (substitution.variables.count && !draft->is_deleted &&
            (!step->to || build_test(build, step->to, draft->entity))) {
            substitute_in_draft(&substitution, draft);
        }
    }
}
