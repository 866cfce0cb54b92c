#include "reporters/diagram/captions.h"

#include "reporters/parts/summary.h"

enum { SHOWN_IN_ASIDE = 3 };

/* Each look has its own word, so that it survives a grey printer. */
typedef struct Words {
    const char *ink;
    const char *word, *impact_word;
    const char *meaning, *impact_meaning;
} Words;

static const Words WORDS[LOOK_COUNT] = {
    [LOOK_CONFLICT] = {INK_CONFLICT, "conflict", "conflict", "conflict: cannot all stand", "conflict"},
    [LOOK_EDITED] = {INK_EDITED, "to edit", "may follow", "suggested edit", "what follows it"},
    [LOOK_CHANGED] = {INK_CHANGED, "changed", "if this changes", "the author's change",
                      "the value asked about"},
    [LOOK_UNTOUCHED] = {INK_FAINT, "untouched", "only read", "untouched", "only read"},
};

static bool is_impact(const Result *result) {
    return result->impact.count > 0;
}

static const char *word_for(const Result *result, Look look) {
    if (look == LOOK_EDITED && result->applied) {
        return "edited";
    }
    return is_impact(result) ? WORDS[look].impact_word : WORDS[look].word;
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static const char *value_word(const Result *result, const GraphValue *value) {
    if (value->in_conflict && value->state == VALUE_CHANGED) {
        return "changed, in conflict";
    }
    return is_impact(result) && value->on_path ? "must follow" : word_for(result, look_of(value));
}

Caption caption_of_value(const Markup *markup, const Result *result, const GraphValue *value) {
    Arena *arena = markup->arena;
    const ValueChange *change = &value->change;
    const Look look = look_of(value);
    const bool moves = value->state != VALUE_UNTOUCHED && !is_impact(result);
    Caption caption = {0};
    if (look != LOOK_UNTOUCHED) {
        VEC_PUSH(arena, &caption,
                 (CaptionLine){WORDS[look].ink, SIZE_SMALL, true, value_word(result, value)});
    }
    if (change->label.length > 0) {
        VEC_PUSH(arena, &caption,
                 (CaptionLine){INK_PLAIN, SIZE_NORMAL, false, markup_text(markup, change->label)});
    }
    const Str latest = change->new_value.data ? change->new_value : change->old_value;
    if (latest.data) {
        const char *text =
            moves ? markup_change(markup, change->old_value, change->new_value) : markup_text(markup, latest);
        VEC_PUSH(arena, &caption, (CaptionLine){INK_PLAIN, SIZE_VALUE, look != LOOK_UNTOUCHED, text});
    }
    VEC_PUSH(arena, &caption,
             (CaptionLine){INK_FAINT, SIZE_SMALL, false, markup_location(markup, &change->location)});
    return caption;
}

/* The pack gets a line of its own, because an oval grows quickly with its longest line. */
Caption caption_of_constraint(const Markup *markup, const GraphConstraint *constraint) {
    Arena *arena = markup->arena;
    Str name = constraint->rule->id;
    const size_t slash = str_find_last(name, '/');
    Caption caption = {0};
    if (constraint->in_conflict) {
        VEC_PUSH(arena, &caption, (CaptionLine){INK_CONFLICT, SIZE_SMALL, true, "conflict"});
    } else if (constraint->violated) {
        VEC_PUSH(arena, &caption, (CaptionLine){INK_BROKEN, SIZE_SMALL, true, "broken"});
    }
    if (slash != STR_NOT_FOUND) {
        const char *pack = markup_text(markup, str_slice(name, 0, slash + 1));
        VEC_PUSH(arena, &caption, (CaptionLine){INK_FAINT, SIZE_SMALL, false, pack});
        name = str_skip(name, slash + 1);
    }
    VEC_PUSH(arena, &caption, (CaptionLine){INK_PLAIN, SIZE_NORMAL, false, markup_text(markup, name)});
    return caption;
}

static const char *word_after_count(const Result *result, Look look) {
    if (look == LOOK_CONFLICT) {
        return "in conflict";
    }
    if (is_impact(result) && look != LOOK_UNTOUCHED) {
        return look == LOOK_CHANGED ? "asked about" : "downstream";
    }
    return word_for(result, look);
}

Caption caption_of_folded(Arena *arena, const Result *result, const Folded *folded) {
    const size_t values = folded_value_count(folded);
    const size_t conflicts = folded->conflicting_constraints;
    const Str total = values > 0 ? str_format(arena, "and %zu more", values)
                                 : str_format(arena, "and %zu more rule%s", folded->constraints,
                                              plural(folded->constraints));
    Caption caption = {0};
    VEC_PUSH(arena, &caption, (CaptionLine){INK_PLAIN, SIZE_VALUE, true, total.data});
    for (Look look = 0; look < LOOK_COUNT; look++) {
        if (folded->values[look] > 0) {
            const Str text =
                str_format(arena, "%zu %s", folded->values[look], word_after_count(result, look));
            VEC_PUSH(arena, &caption, (CaptionLine){WORDS[look].ink, SIZE_NORMAL, false, text.data});
        }
    }
    if (conflicts > 0 && folded->values[LOOK_CONFLICT] == 0) {
        const Str text = str_format(arena, "%zu rule%s in conflict", conflicts, plural(conflicts));
        VEC_PUSH(arena, &caption, (CaptionLine){INK_CONFLICT, SIZE_NORMAL, false, text.data});
    }
    return caption;
}

static Str impact_title(Arena *arena, const Graph *graph) {
    size_t count = 0;
    size_t certain = 0;
    VEC_EACH (value, &graph->values) {
        count += value->state == VALUE_EDITED;
        certain += value->state == VALUE_EDITED && value->on_path;
    }
    return count == 0 ? STR("Impact: nothing would have to follow")
                      : str_format(arena, "Impact: %zu value%s %s follow", count, plural(count),
                                   certain == count ? "must" : "may have to");
}

static void add_aside_line(const Markup *markup, Caption *caption, const ValueChange *change) {
    const char *text = change->new_value.data ? markup_change(markup, change->old_value, change->new_value)
                                              : markup_text(markup, change->old_value);
    VEC_PUSH(markup->arena, caption, (CaptionLine){INK_PLAIN, SIZE_NORMAL, false, text});
    VEC_PUSH(markup->arena, caption,
             (CaptionLine){INK_FAINT, SIZE_SMALL, false, markup_location(markup, &change->location)});
}

static Caption open_aside(Arena *arena, size_t count, const char *one, const char *many) {
    Caption caption = {0};
    const Str title = str_format(arena, "%zu %s", count, count == 1 ? one : many);
    VEC_PUSH(arena, &caption, (CaptionLine){INK_BROKEN, SIZE_SMALL, true, title.data});
    return caption;
}

static void close_aside(Arena *arena, Captions *asides, Caption caption, size_t count) {
    if (count > SHOWN_IN_ASIDE) {
        const Str rest = str_format(arena, "and %zu more", count - SHOWN_IN_ASIDE);
        VEC_PUSH(arena, &caption, (CaptionLine){INK_FAINT, SIZE_SMALL, false, rest.data});
    }
    if (count) {
        VEC_PUSH(arena, asides, caption);
    }
}

Captions captions_of_asides(const Markup *markup, const Result *result) {
    Arena *arena = markup->arena;
    Captions asides = {0};
    Caption guesses = open_aside(arena, result->guesses.count, "guess", "guesses");
    for (size_t i = 0; i < result->guesses.count && i < SHOWN_IN_ASIDE; i++) {
        add_aside_line(markup, &guesses, &result->guesses.items[i].change);
    }
    close_aside(arena, &asides, guesses, result->guesses.count);
    Caption mentions = open_aside(arena, result->mentions.count, "mention", "mentions");
    for (size_t i = 0; i < result->mentions.count && i < SHOWN_IN_ASIDE; i++) {
        add_aside_line(markup, &mentions, &result->mentions.items[i].change);
    }
    close_aside(arena, &asides, mentions, result->mentions.count);
    Caption unread = open_aside(arena, summary_unread_count(result), "skipped file", "skipped files");
    VEC_EACH (skipped, &result->skipped) {
        if (skipped_needs_look(skipped) && unread.count <= SHOWN_IN_ASIDE) {
            const char *file = markup_location(markup, &(Location){.file = skipped->file});
            VEC_PUSH(arena, &unread, (CaptionLine){INK_PLAIN, SIZE_SMALL, false, file});
        }
    }
    close_aside(arena, &asides, unread, summary_unread_count(result));
    return asides;
}

Str caption_title(Arena *arena, const Result *result) {
    const size_t edits = result->edits.count;
    const Str open = summary_open_points(&(Wording){.arena = arena}, result);
    if (is_impact(result)) {
        return impact_title(arena, &result->graph);
    }
    switch (result->verdict) {
    case VERDICT_ADJUSTABLE:
        return open.data ? str_format(arena, "%zu edit%s repair%s the errors, but %s", edits, plural(edits),
                                      edits == 1 ? "s" : "", open.data)
                         : str_format(arena, "%zu edit%s complete%s this change", edits, plural(edits),
                                      edits == 1 ? "s" : "");
    case VERDICT_REJECTED:
        return STR("Rejected: some error has no repair");
    case VERDICT_UNDECIDED:
        return STR("Undecided: time ran out");
    case VERDICT_CONSISTENT:
        break;
    }
    return open.data ? str_format(arena, "No errors, but %s", open.data)
                     : STR("Consistent: nothing has to follow");
}

CaptionLine caption_of_look(const Result *result, Look look) {
    const Words *words = &WORDS[look];
    return (CaptionLine){words->ink, SIZE_SMALL, false,
                         is_impact(result) ? words->impact_meaning : words->meaning};
}
