#include "reporters/text.h"

#include <ctype.h>
#include <inttypes.h>

#include "reporters/parts/clusters.h"
#include "reporters/parts/excerpt.h"
#include "reporters/parts/mention_groups.h"
#include "reporters/parts/stated.h"
#include "reporters/parts/summary.h"
#include "support/map.h"

/* How many items of each list are shown before the rest is folded. */
enum { SHOWN_IN_FULL = 3, SHOWN_ALIKE = 5, SHOWN_CAUSES = 3, SHOWN_NOTES = 10 };
enum { SHOWN_STEPS = 12, SHOWN_EDITS = 20, SHOWN_MENTIONS = 10, SHOWN_SKIPPED = 20, DEEPEST_INDENT = 16 };

typedef enum Paint { PAINT_ERROR, PAINT_WARNING, PAINT_GOOD, PAINT_FRAME, PAINT_STRONG } Paint;

typedef struct Printer {
    Buf *out;
    const Result *result;
    Wording wording;
    bool color;
    size_t gutter;     /* digits in the current finding's largest line number */
    Map quoted_causes; /* whose source line has been shown */
} Printer;

static void paint(const Printer *printer, Paint style, Str text) {
    static const char *const CODES[] = {
        [PAINT_ERROR] = "1;31", [PAINT_WARNING] = "1;33", [PAINT_GOOD] = "1;32",
        [PAINT_FRAME] = "1;34", [PAINT_STRONG] = "1",
    };
    if (printer->color) {
        buf_format(printer->out, "\033[%sm%.*s\033[0m", CODES[style], STR_ARG(text));
    } else {
        buf_add(printer->out, text);
    }
}

static void end_line(const Printer *printer, Str text) {
    buf_add(printer->out, text);
    buf_char(printer->out, '\n');
}

/* Folding a single item would save no line. */
static size_t shown_of(size_t count, size_t limit) {
    return count > limit + 1 ? limit : count;
}

static void print_folded(const Printer *printer, size_t indent, size_t hidden, const char *nouns) {
    if (hidden) {
        buf_repeat(printer->out, ' ', indent);
        buf_format(printer->out, "... and %zu more %s (--format json has them all)\n", hidden, nouns);
    }
}

static void print_frame(const Printer *printer, Str mark) {
    buf_repeat(printer->out, ' ', printer->gutter);
    paint(printer, PAINT_FRAME, mark);
}

static void print_remark(const Printer *printer, const char *opening, Str text) {
    print_frame(printer, STR(" ="));
    buf_format(printer->out, " %s", opening);
    end_line(printer, text);
}

static void print_excerpt(const Printer *printer, const Location *location, char mark, Paint style) {
    if (!location->excerpt.data) {
        return;
    }
    Arena *arena = printer->out->arena;
    const Excerpt excerpt = excerpt_of(arena, location);
    print_frame(printer, STR(" |"));
    buf_char(printer->out, '\n');
    paint(printer, PAINT_FRAME, str_format(arena, "%*" PRIu32 " |", (int)printer->gutter, location->line));
    buf_char(printer->out, ' ');
    end_line(printer, excerpt.text);
    print_frame(printer, STR(" |"));
    buf_repeat(printer->out, ' ', excerpt.indent + 1);
    Buf marks = {.arena = arena};
    buf_repeat(&marks, mark, excerpt.carets);
    paint(printer, style, buf_str(&marks));
    buf_char(printer->out, '\n');
}

/* A place that opens a line, and two spaces. "./" keeps a path such as "::error" from reading as a command.
 */
static void print_place(const Printer *printer, size_t indent, const Location *location) {
    const Str place = wording_place(&printer->wording, location);
    const bool plain = place.length && (isalnum((unsigned char)place.data[0]) || place.data[0] == '.');
    buf_repeat(printer->out, ' ', indent);
    buf_format(printer->out, "%s%.*s  ", plain ? "" : "./", STR_ARG(place));
}

static size_t tree_indent(unsigned depth) {
    return 2 * (size_t)(depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT);
}

static void print_chain(const Printer *printer, const Finding *finding) {
    const size_t margin = printer->gutter + 5;
    const size_t shown = shown_of(finding->chain.count, SHOWN_STEPS);
    print_remark(printer, "", STR("the repair takes these steps:"));
    for (size_t i = 0; i < shown; i++) {
        const ChainStep *step = &finding->chain.items[i];
        const Edit *edit = &printer->result->edits.items[step->edit];
        const Str action = wording_edit(&printer->wording, &edit->change);
        const Str rule = wording_text(&printer->wording, edit->rule->id);
        print_place(printer, margin + tree_indent(step->depth), &edit->change.location);
        buf_format(printer->out, "%.*s  [%.*s]\n", STR_ARG(action), STR_ARG(rule));
    }
    print_folded(printer, margin, finding->chain.count - shown, "steps");
}

/* One change often breaks several rules, and its line needs showing only once. */
static bool is_first_quote(Printer *printer, const ValueChange *cause) {
    Buf key = {.arena = printer->out->arena};
    cause_key(&key, cause);
    return map_add(key.arena, &printer->quoted_causes, buf_str(&key));
}

static bool share_line(const Location *left, const Location *right) {
    return left->line == right->line && left->in_base == right->in_base && str_equal(left->file, right->file);
}

static void print_explanation(Printer *printer, const Finding *finding) {
    const size_t causes = shown_of(finding->causes.count, SHOWN_CAUSES);
    for (size_t i = 0; i < causes; i++) {
        const ValueChange *cause = &finding->causes.items[i];
        const Location *location = &cause->location;
        print_remark(printer, "because ", wording_cause(&printer->wording, cause));
        if (!share_line(location, &finding->location) && is_first_quote(printer, cause)) {
            print_excerpt(printer, location, '-', PAINT_FRAME);
        }
    }
    print_folded(printer, printer->gutter + 3, finding->causes.count - causes, "causes");
    const size_t notes = shown_of(finding->notes.count, SHOWN_NOTES);
    for (size_t i = 0; i < notes; i++) {
        print_remark(printer, "note: ", wording_note(&printer->wording, &finding->notes.items[i]));
    }
    print_folded(printer, printer->gutter + 3, finding->notes.count - notes, "notes");
    if (finding->chain.count > 1) {
        print_chain(printer, finding);
    }
    if (wording_status(finding).data) {
        print_remark(printer, "", wording_status(finding));
    }
}

static size_t gutter_of(const Finding *finding) {
    uint32_t largest = finding->location.line;
    for (size_t i = 0; i < shown_of(finding->causes.count, SHOWN_CAUSES); i++) {
        const uint32_t line = finding->causes.items[i].location.line;
        largest = line > largest ? line : largest;
    }
    size_t digits = 1;
    for (; largest > 9; largest /= 10) {
        digits++;
    }
    return digits;
}

static void print_finding(Printer *printer, const Finding *finding) {
    Arena *arena = printer->out->arena;
    const Paint style = finding->is_error ? PAINT_ERROR : PAINT_WARNING;
    const Str rule = wording_text(&printer->wording, finding->rule->id);
    paint(printer, style, str_format(arena, "%s[%.*s]", wording_severity(finding), STR_ARG(rule)));
    paint(printer, PAINT_STRONG,
          str_concat(arena, STR(": "), wording_text(&printer->wording, finding->message)));
    buf_char(printer->out, '\n');
    printer->gutter = gutter_of(finding);
    print_frame(printer, STR("-->"));
    buf_char(printer->out, ' ');
    end_line(printer, wording_position(&printer->wording, &finding->location));
    print_excerpt(printer, &finding->location, '^', style);
    print_explanation(printer, finding);
}

/* The findings after the cluster's first, a line each. */
static void print_alike(const Printer *printer, const Cluster *cluster) {
    const size_t others = cluster->count - 1;
    const size_t shown = shown_of(others, SHOWN_ALIKE);
    print_remark(printer, "the same change breaks this rule in ",
                 str_format(printer->out->arena, "%zu more places:", others));
    for (size_t i = 1; i <= shown; i++) {
        print_place(printer, printer->gutter + 5, &cluster->items[i]->location);
        end_line(printer, wording_text(&printer->wording, cluster->items[i]->message));
    }
    print_folded(printer, printer->gutter + 5, others - shown, "places");
}

static void print_cluster(Printer *printer, const Cluster *cluster) {
    const bool folded = cluster->count > SHOWN_IN_FULL && cluster->items[0]->causes.count > 0;
    for (size_t i = 0; i < (folded ? 1 : cluster->count); i++) {
        print_finding(printer, cluster->items[i]);
        if (folded) {
            print_alike(printer, cluster);
        }
        buf_char(printer->out, '\n');
    }
}

static void print_skipped(const Printer *printer) {
    size_t count = 0;
    VEC_EACH (skipped, &printer->result->skipped) {
        count += skipped_is_shown(skipped);
    }
    const size_t shown = shown_of(count, SHOWN_SKIPPED);
    size_t printed = 0;
    VEC_EACH (skipped, &printer->result->skipped) {
        if (skipped_is_shown(skipped) && printed++ < shown) {
            const Str file = wording_text(&printer->wording, skipped->file);
            const Str reason = wording_skipped(&printer->wording, skipped);
            paint(printer, PAINT_WARNING, STR("skipped"));
            buf_format(printer->out, " %.*s: %.*s\n", STR_ARG(file), STR_ARG(reason));
        }
    }
    print_folded(printer, 0, count - shown, "skipped files");
    if (count && printer->result->findings.count) {
        buf_char(printer->out, '\n');
    }
}

static void print_edits(const Printer *printer) {
    const Result *result = printer->result;
    const size_t shown = shown_of(result->edits.count, SHOWN_EDITS);
    paint(printer, PAINT_STRONG, summary_edits(&printer->wording, result));
    end_line(printer, STR(":"));
    for (size_t i = 0; i < shown; i++) {
        const ValueChange *change = &result->edits.items[i].change;
        print_place(printer, 2, &change->location);
        end_line(printer, wording_edit(&printer->wording, change));
    }
    print_folded(printer, 2, result->edits.count - shown, "edits");
    if (!result->applied) {
        end_line(printer, summary_how_to_fix(&printer->wording, result));
    }
}

/* All of it is shown, since the reader has no diff of their own to go by. */
static void print_stated(const Printer *printer) {
    const Result *result = printer->result;
    const StrList moves = stated_move_lines(&printer->wording, result);
    const size_t deletions = shown_of(result->deletions.count, SHOWN_EDITS);
    paint(printer, PAINT_STRONG, summary_edits(&printer->wording, result));
    end_line(printer, STR(":"));
    VEC_EACH (line, &moves) {
        buf_text(printer->out, "  move ");
        end_line(printer, *line);
    }
    for (size_t i = 0; i < deletions; i++) {
        buf_text(printer->out, "  delete ");
        end_line(printer, wording_text(&printer->wording, result->deletions.items[i]));
    }
    print_folded(printer, 2, result->deletions.count - deletions, "files");
    VEC_EACH (edit, &result->edits) {
        print_place(printer, 2, &edit->change.location);
        end_line(printer, wording_edit(&printer->wording, &edit->change));
    }
}

static void print_guesses(const Printer *printer) {
    const Result *result = printer->result;
    const GuessList guesses = guesses_by_reason(printer->out->arena, result);
    const size_t shown = shown_of(guesses.count, SHOWN_EDITS);
    buf_text(printer->out, result->edits.count || result->patch.count ? "\n" : "");
    paint(printer, PAINT_STRONG, summary_guesses(&printer->wording, result));
    buf_char(printer->out, '\n');
    for (size_t i = 0; i < shown; i++) {
        const Guess *guess = guesses.items[i];
        if (guess_opens_reason(&guesses, i)) {
            buf_text(printer->out, "  - ");
            end_line(printer, wording_condition(&printer->wording, guess));
        }
        print_place(printer, 6, &guess->change.location);
        end_line(printer, wording_edit(&printer->wording, &guess->change));
    }
    print_folded(printer, 2, guesses.count - shown, "guesses");
    end_line(printer, summary_how_to_guess(&printer->wording, result));
}

static size_t shown_mentions(const Printer *printer, size_t count) {
    return printer->result->lists_all_mentions ? count : shown_of(count, SHOWN_MENTIONS);
}

static void print_mention_group(const Printer *printer, const MentionGroup *group) {
    const size_t shown = shown_mentions(printer, group->count);
    buf_text(printer->out, "  - ");
    buf_add(printer->out, mention_group_title(&printer->wording, group));
    end_line(printer, STR(":"));
    for (size_t i = 0; i < shown; i++) {
        print_place(printer, 6, &group->items[i]->change.location);
        end_line(printer, mention_line(&printer->wording, group->items[i]));
    }
    print_folded(printer, 6, group->count - shown, "lines");
}

static void print_mentions(const Printer *printer, bool edited) {
    const MentionGroups groups = mention_groups(printer->out->arena, printer->result, edited);
    if (!groups.count) {
        return;
    }
    const size_t shown = shown_mentions(printer, groups.count);
    const Str so_far = buf_str(printer->out);
    buf_text(printer->out, so_far.length && !str_ends(so_far, STR("\n\n")) ? "\n" : "");
    paint(printer, PAINT_STRONG, summary_mentions(&printer->wording, printer->result, edited));
    end_line(printer, STR(":"));
    for (size_t i = 0; i < shown; i++) {
        print_mention_group(printer, groups.items[i]);
    }
    print_folded(printer, 2, groups.count - shown, "names");
    const Str advice = summary_how_to_edit_mentions(&printer->wording, printer->result);
    if (!edited && advice.data) {
        end_line(printer, advice);
    }
}

/* Edits that leave nothing open are the last word, and need no verdict after them. */
static void print_verdict(const Printer *printer) {
    const Result *result = printer->result;
    const bool leaves_doubt = summary_leaves_doubt(result);
    const bool is_repairable = result->verdict == VERDICT_ADJUSTABLE;
    if (is_repairable && result->edits.count > 0 && !leaves_doubt && !result->mentions.count &&
        !result->request.data) {
        return;
    }
    const bool leaves_errors = result->verdict != VERDICT_CONSISTENT &&
                               !(is_repairable && (result->applied || result->request.data));
    const Paint without_errors = leaves_doubt ? PAINT_WARNING : PAINT_GOOD;
    paint(printer, leaves_errors ? PAINT_ERROR : without_errors, summary_verdict(&printer->wording, result));
    buf_char(printer->out, '\n');
}

static Printer printer_for(const Result *result, const ReportOptions *options, Buf *out) {
    return (Printer){.out = out, .result = result, .wording = {.arena = out->arena}, .color = options->color};
}

static bool is_repaired(const Cluster *cluster) {
    for (size_t i = 0; i < cluster->count; i++) {
        if (!cluster->items[i]->is_error || cluster->items[i]->status != VERDICT_ADJUSTABLE) {
            return false;
        }
    }
    return true;
}

bool report_text(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)error;
    Printer printer = printer_for(result, options, out);
    const Clusters clusters = clusters_of(out->arena, result, CLUSTER_BY_CAUSES_AND_RULE);
    VEC_EACH (cluster, &clusters) {
        // What a command repairs was never broken for its user.
        if (!result->request.data || !is_repaired(*cluster)) {
            print_cluster(&printer, *cluster);
        }
    }
    print_skipped(&printer);
    if (result->request.data && result->patch.count) {
        print_stated(&printer);
    } else if (result->edits.count) {
        print_edits(&printer);
    }
    if (result->guesses.count) {
        print_guesses(&printer);
    }
    print_mentions(&printer, true);
    print_mentions(&printer, false);
    print_verdict(&printer);
    return true;
}

static void print_impact_row(const Printer *printer, const ImpactRow *row) {
    const ValueChange *value = &printer->result->graph.values.items[row->value].change;
    print_place(printer, tree_indent(row->depth), &value->location);
    buf_add(printer->out, wording_text(&printer->wording, value->label));
    buf_text(printer->out, ": ");
    buf_add(printer->out,
            value->old_value.data ? wording_value(&printer->wording, value->old_value) : STR("(absent)"));
    if (row->rule) {
        const Str rule = wording_text(&printer->wording, row->rule->id);
        buf_text(printer->out, "  ");
        paint(printer, row->certain ? PAINT_ERROR : PAINT_WARNING,
              row->certain ? STR("must follow") : STR("may have to follow"));
        buf_format(printer->out, "%s [%.*s]", row->role == EDGE_PEER ? " as a peer" : "", STR_ARG(rule));
    }
    buf_char(printer->out, '\n');
}

bool report_text_impact(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)error;
    const Printer printer = printer_for(result, options, out);
    size_t certain = 0;
    size_t possible = 0;
    VEC_EACH (row, &result->impact) {
        print_impact_row(&printer, row);
        certain += row->depth > 0 && row->certain;
        possible += row->depth > 0 && !row->certain;
    }
    print_skipped(&printer);
    const Str open = summary_open_points(&printer.wording, result);
    const Str ending = open.data ? str_format(out->arena, ". %s.\n", open.data) : STR(".\n");
    if (certain + possible == 0) {
        buf_text(out, open.data ? "Nothing that was read has to follow a change here"
                                : "Nothing has to follow a change here");
        buf_add(out, ending);
        return true;
    }
    buf_add(out, wording_count(&printer.wording, certain ? certain : possible, "value"));
    buf_text(out, certain ? " must follow a change here" : " may have to follow a change here");
    if (certain && possible) {
        buf_format(out, ", and %zu more may have to", possible);
    }
    buf_add(out, ending);
    return true;
}
