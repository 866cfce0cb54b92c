#include "reporters/diagram/labels.h"

#include <inttypes.h>

#include "support/text.h"

enum { MAX_REASONS = 4 };

/* Each look has its own border, so that it survives a grey printer. */
typedef struct Appearance {
    const char *ink, *fill, *border;
} Appearance;

static const Appearance APPEARANCES[LOOK_COUNT] = {
    [LOOK_CONFLICT] = {INK_CONFLICT, FILL_CONFLICT, "border=\"1\""},
    [LOOK_EDITED] = {INK_EDITED, FILL_EDITED, "border=\"2\" style=\"rounded\""},
    [LOOK_CHANGED] = {INK_CHANGED, FILL_CHANGED, "border=\"3\""},
    [LOOK_UNTOUCHED] = {INK_FAINT, "#ffffff", "border=\"1\" style=\"dashed\""},
};

static void escape(Buf *out, uint32_t code) {
    if (code == '\\') {
        buf_text(out, "\\\\"); /* or Graphviz would expand \N and \G */
    } else if (code == '&' || code == '<' || code == '>' || code == '"') {
        buf_format(out, "&#%" PRIu32 ";", code);
    } else if (code == 0xFFFE || code == 0xFFFF) {
        buf_format(out, "\\\\u%04" PRIx32, code); /* XML cannot hold these */
    } else {
        utf8_append(out, code);
    }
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

static Str table_of(Arena *arena, Caption caption, int padding) {
    Buf out = open_table(arena, padding);
    VEC_EACH (line, &caption) {
        add_row(&out, line->ink, line->size, line->is_bold, line->markup);
    }
    return close_table(&out);
}

Str label_value(Arena *arena, const Result *result, const GraphValue *value) {
    const Look look = look_of(value);
    const Str table = table_of(arena, caption_of_value(&(Markup){arena, escape}, result, value), 1);
    // The author's change keeps its own box inside a conflict's, since that is where reading starts.
    return look == LOOK_CONFLICT && value->state == VALUE_CHANGED
               ? framed(arena, look, 3, boxed(arena, LOOK_CHANGED, table))
               : boxed(arena, look, table);
}

Str label_constraint(Arena *arena, const GraphConstraint *constraint) {
    return table_of(arena, caption_of_constraint(&(Markup){arena, escape}, constraint), 0);
}

Str label_folded(Arena *arena, const Result *result, const Folded *folded) {
    return table_of(arena, caption_of_folded(arena, result, folded), 1);
}

static void add_swatch(Buf *out, const Result *result, Look look) {
    CaptionLine line = caption_of_look(result, look);
    const Str text = table_of(out->arena, (Caption){.items = &line, .count = 1}, 0);
    buf_format(out, "<td>%s</td>", boxed(out->arena, look, text).data);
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
            add_row(out, INK_FAINT, SIZE_SMALL, false, markup_paragraph(&(Markup){out->arena, escape}, text));
        }
    }
}

static void add_asides(Buf *out, const Result *result) {
    Arena *arena = out->arena;
    const Captions asides = captions_of_asides(&(Markup){arena, escape}, result);
    if (!asides.count) {
        return;
    }
    buf_format(out, "<tr><td>%s<tr>", open_table(arena, 5).data);
    VEC_EACH (aside, &asides) {
        buf_format(out, "<td valign=\"top\">%s</td>",
                   boxed(arena, LOOK_UNTOUCHED, table_of(arena, *aside, 1)).data);
    }
    buf_text(out, "</tr></table></td></tr>");
}

Str label_heading(Arena *arena, const Result *result, const Legend *legend) {
    const Str cells = legend_cells(arena, result, legend);
    Buf out = open_table(arena, 3);
    add_row(&out, INK_PLAIN, SIZE_TITLE, true, caption_title(arena, result).data);
    if (cells.length > 0) {
        buf_format(&out, "<tr><td>%s<tr>%s</tr></table></td></tr>", open_table(arena, 5).data, cells.data);
    }
    add_reasons(&out, legend);
    add_asides(&out, result);
    return close_table(&out);
}
