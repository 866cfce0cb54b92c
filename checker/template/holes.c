#include "template/holes.h"

#include <ctype.h>

#include "support/text.h"

static bool is_on_one_line(Str text, Span span) {
    return !str_contains(str_slice(text, span.start, span.end), STR("\n"));
}

/* `{{- toYaml .Values.a | nindent 4 }}` starts a line of its own, wherever it stands. */
static bool starts_new_line(const Action *action) {
    for (size_t i = 0; action->pipeline && i < action->pipeline->commands.count; i++) {
        if (str_is(action->pipeline->commands.items[i].operands.items[0].text, "nindent")) {
            return true;
        }
    }
    return false;
}

static Canonical join_canonical(Arena *arena, const Template *template, const Canonical *all, size_t first,
                                size_t end) {
    Canonical joined = {0};
    Buf out = {.arena = arena};
    for (size_t i = first; i < end; i++) {
        if (!all[i].text.data) {
            return joined;
        }
        if (i > first) {
            buf_add(&out, str_slice(template->text, template->actions.items[i - 1]->span.end,
                                    template->actions.items[i]->span.start));
        }
        buf_add(&out, all[i].text);
    }
    joined.text = buf_str(&out);
    return joined;
}

/* Moves `position` past the actions that the hole takes. */
static Hole next_hole(Arena *arena, const Template *template, const Canonical *all, size_t *position) {
    const size_t first = (*position)++;
    const Action *action = template->actions.items[first];
    const Span whole = {action->span.start, action->end};
    if (action->kind == ACTION_OUTPUT || action->kind == ACTION_CALL) {
        return (Hole){
            .kind = starts_new_line(action) ? HOLE_GAP : HOLE_VALUE, .span = whole, .canonical = all[first]};
    }
    if (!action_has_body(action) || action->is_else ||
        !(action->name || is_on_one_line(template->text, whole))) {
        return (Hole){.kind = HOLE_SILENT, .span = action->span, .canonical = all[first]};
    }
    bool has_new_line = false;
    for (; *position < template->actions.count && template->actions.items[*position]->span.start < whole.end;
         ++*position) {
        has_new_line |= starts_new_line(template->actions.items[*position]);
    }
    if (action->name || has_new_line) {
        return (Hole){.kind = HOLE_GAP, .span = whole, .canonical = all[first]};
    }
    return (Hole){.kind = HOLE_VALUE,
                  .span = whole,
                  .canonical = join_canonical(arena, template, all, first, *position)};
}

static bool is_blank(Str text, size_t start, size_t end) {
    return !str_trim(str_slice(text, start, end)).length;
}

/* On a line with nothing but actions, a value is not a part of a scalar. Gives the first hole after the line.
 */
static size_t settle_line(Str text, Holes *holes, size_t first) {
    Hole *items = holes->items;
    bool is_bare = is_blank(text, text_line_start(text, items[first].span.start), items[first].span.start);
    size_t end = first + 1;
    for (; end < holes->count && is_on_one_line(text, (Span){items[end - 1].span.end, items[end].span.start});
         end++) {
        is_bare &= is_blank(text, items[end - 1].span.end, items[end].span.start);
    }
    const size_t after = items[end - 1].span.end;
    const Str rest = str_trim(str_slice(text, after, text_line_end(text, after)));
    is_bare &= !rest.length || rest.data[0] == '#';
    for (size_t i = first; is_bare && i < end; i++) {
        items[i].is_alone = true;
        items[i].kind = items[i].kind == HOLE_VALUE ? HOLE_GAP : items[i].kind;
    }
    return end;
}

Holes holes_find(Arena *arena, const Template *template) {
    const Canonical *all = canonical_actions(arena, template);
    Holes holes = {0};
    for (size_t position = 0; position < template->actions.count;) {
        const Hole hole = next_hole(arena, template, all, &position);
        VEC_PUSH(arena, &holes, hole);
    }
    for (size_t first = 0; first < holes.count;) {
        first = settle_line(template->text, &holes, first);
    }
    return holes;
}

/* A line of spaces at the start of a block scalar would set its indentation, so a line that is gone turns
 * into empty ones. */
static void mask_hole(char *masked, const Hole *hole) {
    size_t start = hole->span.start;
    while (hole->is_alone && start > 0 && (masked[start - 1] == ' ' || masked[start - 1] == '\t')) {
        start--;
    }
    for (size_t i = start; i < hole->span.end; i++) {
        if (hole->kind == HOLE_VALUE) {
            masked[i] = 'x';
        } else if (hole->is_alone) {
            masked[i] = '\n';
        } else if (masked[i] != '\n') {
            masked[i] = ' ';
        }
    }
}

Str holes_mask(Arena *arena, Str text, const Holes *holes) {
    char *masked = (char *)str_copy(arena, text).data;
    VEC_EACH (hole, holes) {
        mask_hole(masked, hole);
    }
    return (Str){masked, text.length};
}

static size_t first_ending_after(const Holes *holes, size_t offset) {
    size_t first = 0;
    for (size_t end = holes->count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (holes->items[middle].span.end <= offset) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first;
}

Holes holes_within(const Holes *holes, Span span) {
    const size_t first = first_ending_after(holes, span.start);
    size_t count = 0;
    while (first + count < holes->count && holes->items[first + count].span.start < span.end) {
        count++;
    }
    return count ? (Holes){holes->items + first, count, 0} : (Holes){0};
}

Str holes_value(Arena *arena, Str text, const Holes *holes, Span span) {
    const Holes inside = holes_within(holes, span);
    Buf out = {.arena = arena};
    size_t done = span.start;
    VEC_EACH (hole, &inside) {
        if (hole->kind != HOLE_VALUE || !hole->canonical.text.data || hole->span.start < done ||
            hole->span.end > span.end) {
            return STR_NONE;
        }
        buf_add(&out, str_slice(text, done, hole->span.start));
        buf_add(&out, hole->canonical.text);
        done = hole->span.end;
    }
    buf_add(&out, str_slice(text, done, span.end));
    return buf_str(&out);
}

/* Cuts `| nindent 4 }}` or `| indent 4 }}` off a canonical action, and gives the number. */
static size_t cut_indent(Str *action) {
    const size_t pipe = str_find_last(*action, '|');
    const Str last = str_skip(*action, pipe);
    if (!str_starts(last, STR("| nindent ")) && !str_starts(last, STR("| indent "))) {
        return 0;
    }
    *action = str_slice(*action, 0, pipe);
    size_t indent = 0;
    for (size_t i = str_find(last, STR("t "), 0) + 2; i < last.length && isdigit((unsigned char)last.data[i]);
         i++) {
        indent = indent * 10 + (size_t)(last.data[i] - '0');
    }
    return indent;
}

Str holes_under_key(Arena *arena, Str text, const Holes *holes, Span entry) {
    const size_t column = entry.start - text_line_start(text, entry.start);
    Buf out = {.arena = arena};
    size_t end = entry.end;
    for (size_t i = first_ending_after(holes, entry.start); i < holes->count; i++) {
        const Hole *hole = &holes->items[i];
        if (hole->span.start > end && !is_blank(text, end, hole->span.start)) {
            break;
        }
        Str action = hole->canonical.text;
        if (hole->kind == HOLE_GAP && cut_indent(&action) > column) {
            buf_add(&out, action);
            buf_text(&out, "}}");
        }
        end = hole->span.end > end ? hole->span.end : end;
    }
    return out.length ? buf_str(&out) : STR_NONE;
}

/* An action that brings its own quotes cannot get text beside it. */
static const Hole *hole_at_start(const Holes *holes, Str rest, Str whole) {
    VEC_EACH (hole, holes) {
        const Str canonical = hole->canonical.text;
        if (canonical.data && str_starts(rest, canonical) &&
            (!hole->canonical.is_quoted || str_equal(whole, canonical))) {
            return hole;
        }
    }
    return NULL;
}

/* The first action of the text, with its body. Empty when no start of the text is a template. */
static Str first_action(Arena *arena, Str text) {
    for (size_t at = str_find(text, STR("}}"), 0); at != STR_NOT_FOUND;
         at = str_find(text, STR("}}"), at + 1)) {
        if (!template_parse(arena, str_slice(text, 0, at + 2))->problem.data) {
            return str_slice(text, 0, at + 2);
        }
    }
    return STR_NONE;
}

static bool has_root_at(const Template *template, const Canonical *all, size_t offset) {
    for (size_t i = 0; i < template->actions.count; i++) {
        const Action *next = template->actions.items[i];
        if (next->span.start >= offset) {
            return all[i].follows_root;
        }
    }
    return true;
}

Str holes_spelling(Arena *arena, const Template *template, Span span, Str wanted) {
    const Holes all = holes_find(arena, template);
    const Holes old = holes_within(&all, span);
    const bool has_root = has_root_at(template, canonical_actions(arena, template), span.start);
    Buf out = {.arena = arena};
    Str rest = wanted;
    for (size_t at = 0; (at = str_find(rest, STR("{{"), 0)) != STR_NOT_FOUND;) {
        buf_add(&out, str_slice(rest, 0, at));
        rest = str_skip(rest, at);
        const Hole *kept = hole_at_start(&old, rest, wanted);
        const Str action = kept ? kept->canonical.text : first_action(arena, rest);
        const Str spelling = kept ? str_slice(template->text, kept->span.start, kept->span.end)
                                  : canonical_spelling(arena, action, has_root);
        if (!action.length || !spelling.data) {
            return STR_NONE;
        }
        buf_add(&out, spelling);
        rest = str_skip(rest, action.length);
    }
    buf_add(&out, rest);
    return buf_str(&out);
}
