#include "reporters/diagram/labels.h"

#include "reporters/diagram/text.h"
#include "reporters/summary.h"

enum { SIZE_SMALL = 10, SIZE_NORMAL = 12, SIZE_VALUE = 14, SIZE_TITLE = 18 };
enum { MAX_REASONS = 4 };

/* Each look has its own border and its own word, so that it survives a grey printer. */
typedef struct Appearance {
    const char *ink, *fill, *border;
    const char *word, *impact_word;
    const char *meaning, *impact_meaning;
} Appearance;

static const Appearance APPEARANCES[LOOK_COUNT] = {
    [LOOK_CONFLICT] = {INK_CONFLICT, FILL_CONFLICT, "border=\"1\"", "conflict", "conflict",
                       "conflict: cannot all stand", "conflict"},
    [LOOK_EDITED] = {INK_EDITED, "#dff7e4", "border=\"2\" style=\"rounded\"", "to edit", "may follow",
                     "suggested edit", "what follows it"},
    [LOOK_CHANGED] = {INK_CHANGED, "#dfeeff", "border=\"3\"", "changed", "if this changes",
                      "the author's change", "the value asked about"},
    [LOOK_UNTOUCHED] = {INK_FAINT, "#ffffff", "border=\"1\" style=\"dashed\"", "untouched", "only read",
                        "untouched", "only read"},
};

static bool is_impact(const Result *result) {
    return result->impact.count > 0;
}

static const char *word_for(const Result *result, Look look) {
    if (look == LOOK_EDITED && result->applied) {
        return "edited";
    }
    return is_impact(result) ? APPEARANCES[look].impact_word : APPEARANCES[look].word;
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

/* One style to a cell: SVG viewers misplace the runs of a line that mixes styles. */
static void add_cell(Buf *out, const char *ink, int size, bool bold, const char *markup) {
    buf_format(out, "<td><font color=\"%s\" point-size=\"%d\">%s%s%s</font></td>", ink, size,
               bold ? "<b>" : "", markup, bold ? "</b>" : "");
}

static void add_row(Buf *out, const char *ink, int size, bool bold, const char *markup) {
    buf_text(out, "<tr>");
    add_cell(out, ink, size, bold, markup);
    buf_text(out, "</tr>");
}

static Buf open_table(Arena *arena, int padding) {
    Buf out = {.arena = arena};
    buf_format(&out, "<table border=\"0\" cellspacing=\"0\" cellpadding=\"%d\">", padding);
    return out;
}

static Str close_table(Buf *out) {
    buf_text(out, "</table>");
    return buf_str(out);
}

static Str framed(Arena *arena, Look look, int padding, Str content) {
    const Appearance *appearance = &APPEARANCES[look];
    return str_format(arena,
                      "<table %s color=\"%s\" bgcolor=\"%s\" cellborder=\"0\" cellspacing=\"0\" "
                      "cellpadding=\"%d\"><tr><td>%s</td></tr></table>",
                      appearance->border, appearance->ink, appearance->fill, padding, content.data);
}

static Str boxed(Arena *arena, Look look, Str content) {
    const Str box = framed(arena, look, 4, content);
    return look == LOOK_CONFLICT ? framed(arena, look, 2, box) : box;
}

static const char *value_word(const Result *result, const GraphValue *value) {
    if (value->in_conflict && value->state == VALUE_CHANGED) {
        return "changed, in conflict";
    }
    return is_impact(result) && value->on_path ? "must follow" : word_for(result, look_of(value));
}

Str label_value(Arena *arena, const Result *result, const GraphValue *value) {
    const ValueChange *change = &value->change;
    const Look look = look_of(value);
    const bool moves = value->state != VALUE_UNTOUCHED && !is_impact(result);
    Buf out = open_table(arena, 1);
    if (look != LOOK_UNTOUCHED) {
        add_row(&out, APPEARANCES[look].ink, SIZE_SMALL, true, value_word(result, value));
    }
    if (change->label.length > 0) {
        add_row(&out, INK_PLAIN, SIZE_NORMAL, false, markup_text(arena, change->label));
    }
    if (change->old_value.data || change->new_value.data) {
        add_row(&out, INK_PLAIN, SIZE_VALUE, look != LOOK_UNTOUCHED,
                moves ? markup_change(arena, change->old_value, change->new_value)
                      : markup_text(arena, change->new_value.data ? change->new_value : change->old_value));
    }
    add_row(&out, INK_FAINT, SIZE_SMALL, false, markup_location(arena, &change->location));
    // The author's change keeps its own box inside a conflict's, since that is where reading starts.
    return look == LOOK_CONFLICT && value->state == VALUE_CHANGED
               ? framed(arena, look, 3, boxed(arena, LOOK_CHANGED, close_table(&out)))
               : boxed(arena, look, close_table(&out));
}

/* The pack gets a line of its own, because an oval grows quickly with its longest line. */
Str label_constraint(Arena *arena, const GraphConstraint *constraint) {
    Str name = constraint->rule->id;
    const size_t slash = str_find_last(name, '/');
    Buf out = open_table(arena, 0);
    if (constraint->in_conflict || constraint->violated) {
        add_row(&out, constraint->in_conflict ? INK_CONFLICT : INK_BROKEN, SIZE_SMALL, true,
                constraint->in_conflict ? "conflict" : "broken");
    }
    if (slash != STR_NOT_FOUND) {
        add_row(&out, INK_FAINT, SIZE_SMALL, false, markup_text(arena, str_slice(name, 0, slash + 1)));
        name = str_skip(name, slash + 1);
    }
    add_row(&out, INK_PLAIN, SIZE_NORMAL, false, markup_text(arena, name));
    return close_table(&out);
}

Str label_folded(Arena *arena, const Result *result, const Folded *folded) {
    const size_t values = folded_value_count(folded);
    const size_t conflicts = folded->conflicting_constraints;
    const Str total = values > 0 ? str_format(arena, "and %zu more", values)
                                 : str_format(arena, "and %zu more rule%s", folded->constraints,
                                              plural(folded->constraints));
    Buf out = open_table(arena, 1);
    add_row(&out, INK_PLAIN, SIZE_VALUE, true, total.data);
    for (Look look = 0; look < LOOK_COUNT; look++) {
        if (folded->values[look] > 0) {
            const char *word = look == LOOK_CONFLICT                       ? "in conflict"
                               : look == LOOK_CHANGED && is_impact(result) ? "asked about"
                               : look == LOOK_EDITED && is_impact(result)  ? "downstream"
                                                                           : word_for(result, look);
            add_row(&out, APPEARANCES[look].ink, SIZE_NORMAL, false,
                    str_format(arena, "%zu %s", folded->values[look], word).data);
        }
    }
    if (conflicts > 0 && folded->values[LOOK_CONFLICT] == 0) {
        add_row(&out, INK_CONFLICT, SIZE_NORMAL, false,
                str_format(arena, "%zu rule%s in conflict", conflicts, plural(conflicts)).data);
    }
    return close_table(&out);
}

Str label_group(Arena *arena, const Result *result, size_t group) {
    static const char *const METHODS[] = {
        [METHOD_FORCED] = "forced",
        [METHOD_INCREMENTAL] = "solved along one path",
        [METHOD_BONDED] = "solved along bonded paths",
        [METHOD_WHOLE] = "solved as a whole",
    };
    const GroupInfo *info = &result->groups.items[group];
    const char *outcome = info->status == VERDICT_REJECTED    ? "no repair"
                          : info->status == VERDICT_UNDECIDED ? "undecided"
                                                              : METHODS[info->method];
    return str_format(arena, "group %zu: %s", group, outcome);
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

static Str title_of(Arena *arena, const Result *result) {
    const size_t edits = result->edits.count;
    const size_t warnings = summary_warning_count(result);
    if (is_impact(result)) {
        return impact_title(arena, &result->graph);
    }
    switch (result->verdict) {
    case VERDICT_ADJUSTABLE:
        return str_format(arena, "Adjustable: %zu edit%s %s%s %s", edits, plural(edits),
                          warnings ? "repair" : "complete", edits == 1 ? "s" : "",
                          warnings ? "the errors, but not the warnings" : "this change");
    case VERDICT_REJECTED:
        return STR("Rejected: some error has no repair");
    case VERDICT_UNDECIDED:
        return STR("Undecided: time ran out");
    case VERDICT_CONSISTENT:
        break;
    }
    return warnings ? str_format(arena, "No errors, but %zu warning%s", warnings, plural(warnings))
                    : STR("Consistent: nothing has to follow");
}

static void add_swatch(Buf *out, const Result *result, Look look) {
    const Appearance *appearance = &APPEARANCES[look];
    Buf text = open_table(out->arena, 0);
    add_row(&text, appearance->ink, SIZE_SMALL, false,
            is_impact(result) ? appearance->impact_meaning : appearance->meaning);
    buf_format(out, "<td>%s</td>", boxed(out->arena, look, close_table(&text)).data);
}

static Str legend_cells(Arena *arena, const Result *result, const Legend *legend) {
    static const Look READING_ORDER[] = {LOOK_CHANGED, LOOK_EDITED, LOOK_UNTOUCHED, LOOK_CONFLICT};
    Buf out = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(READING_ORDER); i++) {
        if (legend->looks[READING_ORDER[i]]) {
            add_swatch(&out, result, READING_ORDER[i]);
        }
    }
    if (legend->rules.count > 0) {
        add_cell(&out, INK_FAINT, SIZE_SMALL, false, "oval: a rule");
    }
    if (legend->path) {
        add_cell(&out, INK_FAINT, SIZE_SMALL, false, "thick line: the chosen path");
    }
    if (legend->edges_left_out > 0) {
        add_cell(&out, INK_FAINT, SIZE_SMALL, false,
                 str_format(arena, "lines left out: %zu", legend->edges_left_out).data);
    }
    return buf_str(&out);
}

static void add_reasons(Buf *out, const Legend *legend) {
    StrList explained = {0};
    VEC_EACH (item, &legend->rules) {
        const RuleInfo *rule = *item;
        if (rule->reason.length > 0 && explained.count < MAX_REASONS &&
            !str_list_contains(&explained, rule->id)) {
            VEC_PUSH(out->arena, &explained, rule->id);
            const Str text =
                str_concat(out->arena, str_concat(out->arena, rule->id, STR(": ")), rule->reason);
            add_row(out, INK_FAINT, SIZE_SMALL, false, markup_paragraph(out->arena, text));
        }
    }
}

Str label_heading(Arena *arena, const Result *result, const Legend *legend) {
    const Str cells = legend_cells(arena, result, legend);
    Buf out = open_table(arena, 3);
    add_row(&out, INK_PLAIN, SIZE_TITLE, true, title_of(arena, result).data);
    if (cells.length > 0) {
        buf_format(&out, "<tr><td>%s<tr>%s</tr></table></td></tr>", open_table(arena, 5).data, cells.data);
    }
    add_reasons(&out, legend);
    return close_table(&out);
}
