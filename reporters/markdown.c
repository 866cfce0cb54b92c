#include "reporters/markdown.h"

#include "reporters/diagram/mermaid.h"
#include "reporters/parts/clusters.h"
#include "reporters/parts/diff.h"
#include "reporters/parts/markdown_text.h"
#include "reporters/parts/mention_groups.h"
#include "reporters/parts/summary.h"

/* GitHub refuses a comment of over 65,536 characters. Each section stops when the page reaches its mark, in
 * bytes. The gaps hold the sentences between sections, and whatever a workflow adds. */
enum { FINDINGS_END = 28000, SKIPPED_END = 34000, EDITS_END = 40000, PATCH_END = 54000, GUESSES_END = 58000 };
enum { MENTIONS_END = 62000, MENTION_ROOM = 500 };
enum { SHOWN_CAUSES = 3, SHOWN_FINDINGS = 10, SHOWN_NOTES = 5, SHOWN_STEPS = 8, SHOWN_EDITS = 20 };

typedef struct Page {
    Buf text;
    const Result *result;
    Wording code, prose;
} Page;

/* Hunks that the page leaves out, by reason. */
typedef struct Omissions {
    size_t sensitive, not_utf8, too_long;
} Omissions;

static bool add_if_fits(Page *page, Str text, size_t end) {
    const bool fits = page->text.length + text.length <= end;
    if (fits) {
        buf_add(&page->text, text);
    }
    return fits;
}

static void add_folded(Buf *buf, const char *indent, size_t count, size_t shown) {
    if (count > shown) {
        buf_format(buf, "%s- and %zu more\n", indent, count - shown);
    }
}

static Str edit_item(const Page *page, const char *opening, const ValueChange *edit) {
    const Str place = wording_place(&page->code, &edit->location);
    const Str action = wording_edit(&page->code, edit);
    return str_format(page->text.arena, "%s%.*s, %.*s\n", opening, STR_ARG(place), STR_ARG(action));
}

static Str finding_item(const Page *page, const Finding *finding) {
    Buf buf = {.arena = page->text.arena};
    const Str place = wording_place(&page->code, &finding->location);
    const Str message = wording_text(&page->prose, finding->message);
    const Str rule = wording_text(&page->code, finding->rule->id);
    buf_format(&buf, "- **%s** at %.*s: %.*s (%.*s)\n", wording_severity(finding), STR_ARG(place),
               STR_ARG(message), STR_ARG(rule));
    for (size_t i = 0; i < finding->notes.count && i < SHOWN_NOTES; i++) {
        const Str note = wording_note(&page->prose, &finding->notes.items[i]);
        buf_format(&buf, "  - Note: %.*s\n", STR_ARG(note));
    }
    add_folded(&buf, "  ", finding->notes.count, SHOWN_NOTES);
    for (size_t i = 0; i < finding->chain.count && i < SHOWN_STEPS; i++) {
        const ChainStep *step = &finding->chain.items[i];
        buf_add(&buf, edit_item(page, step->depth ? "  - Then " : "  - Edit ",
                                &page->result->edits.items[step->edit].change));
    }
    add_folded(&buf, "  ", finding->chain.count, SHOWN_STEPS);
    const Str status = wording_status(finding);
    if (status.data) {
        buf_format(&buf, "  - Note: %.*s\n", STR_ARG(status));
    }
    return buf_str(&buf);
}

static Str causes_paragraph(const Page *page, const Finding *finding) {
    if (finding->causes.count == 0) {
        return finding->is_error ? STR("\nErrors:\n\n") : STR("\nWarnings:\n\n");
    }
    Buf buf = {.arena = page->text.arena};
    for (size_t i = 0; i < finding->causes.count && i < SHOWN_CAUSES; i++) {
        buf_text(&buf, i ? ", and " : "\nBecause ");
        buf_add(&buf, wording_cause(&page->code, &finding->causes.items[i]));
    }
    if (finding->causes.count > SHOWN_CAUSES) {
        buf_text(&buf, ", and because of ");
        buf_add(&buf, wording_count(&page->code, finding->causes.count - SHOWN_CAUSES, "more change"));
    }
    buf_text(&buf, ":\n\n");
    return buf_str(&buf);
}

/* Returns how many of its findings are listed. */
static size_t add_cluster(Page *page, const Cluster *cluster) {
    const Finding *first = cluster->items[0];
    const Str opening =
        str_concat(page->text.arena, causes_paragraph(page, first), finding_item(page, first));
    if (!add_if_fits(page, opening, FINDINGS_END)) {
        return 0;
    }
    size_t shown = 1;
    while (shown < cluster->count && (shown < SHOWN_FINDINGS || first->causes.count == 0) &&
           add_if_fits(page, finding_item(page, cluster->items[shown]), FINDINGS_END)) {
        shown++;
    }
    add_folded(&page->text, "", cluster->count, shown);
    return shown;
}

static void add_findings(Page *page) {
    const Clusters clusters = clusters_of(page->text.arena, page->result, CLUSTER_BY_CAUSES);
    size_t listed = 0;
    VEC_EACH (cluster, &clusters) {
        listed += add_cluster(page, *cluster);
    }
    if (listed < page->result->findings.count) {
        buf_format(&page->text, "\nThat is %zu of %zu findings; `--format json` has them all.\n", listed,
                   page->result->findings.count);
    }
}

static void add_diagram(Page *page) {
    const bool has_errors = page->result->verdict != VERDICT_CONSISTENT;
    const Str source = has_errors ? mermaid_source(page->text.arena, page->result) : STR_NONE;
    if (source.data) {
        buf_char(&page->text, '\n');
        buf_add(&page->text, markdown_fenced(page->text.arena, "mermaid", source));
    }
}

static void add_skipped(Page *page) {
    size_t count = 0;
    size_t shown = 0;
    VEC_EACH (skipped, &page->result->skipped) {
        if (skipped_is_shown(skipped)) {
            buf_text(&page->text, count++ ? "" : "\nFiles that were not checked:\n\n");
            const Str file = wording_text(&page->code, skipped->file);
            const Str reason = wording_skipped(&page->prose, skipped);
            const Str item = str_format(page->text.arena, "- %.*s: %.*s\n", STR_ARG(file), STR_ARG(reason));
            shown += add_if_fits(page, item, SKIPPED_END);
        }
    }
    add_folded(&page->text, "", count, shown);
}

static void add_edit_list(Page *page) {
    const Result *result = page->result;
    size_t shown = 0;
    buf_char(&page->text, '\n');
    while (shown < result->edits.count && shown < SHOWN_EDITS &&
           add_if_fits(page, edit_item(page, "- ", &result->edits.items[shown].change), EDITS_END)) {
        shown++;
    }
    add_folded(&page->text, "", result->edits.count, shown);
}

/* Appends the hunks that can be shown in `room` bytes, under the file's header if there are any. */
static void add_file_diff(Buf *diff, const FilePatch *file, size_t room, Omissions *omitted) {
    bool has_header = false;
    VEC_EACH (hunk, &file->hunks) {
        if (hunk->sensitive || !file->is_utf8) {
            omitted->sensitive += hunk->sensitive;
            omitted->not_utf8 += !hunk->sensitive;
            continue;
        }
        Buf raw = {.arena = diff->arena};
        if (!has_header) {
            diff_write_header(&raw, file);
        }
        diff_write_hunk(&raw, hunk);
        const Str lines = markdown_block_lines(diff->arena, buf_str(&raw));
        if (diff->length + lines.length > room) {
            omitted->too_long++;
            continue;
        }
        buf_add(diff, lines);
        has_header = true;
    }
}

static void add_omission(Page *page, size_t count, const char *reason) {
    if (count) {
        const Str hunks = wording_count(&page->code, count, "hunk");
        buf_format(&page->text, "\nLeft out: %.*s %s. `--format patch` has the whole patch.\n",
                   STR_ARG(hunks), reason);
    }
}

static void add_patch(Page *page) {
    Buf diff = {.arena = page->text.arena};
    Omissions omitted = {0};
    VEC_EACH (file, &page->result->patch) {
        add_file_diff(&diff, file, PATCH_END - page->text.length, &omitted);
    }
    if (diff.length) {
        buf_char(&page->text, '\n');
        buf_add(&page->text, markdown_fenced(diff.arena, "diff", buf_str(&diff)));
    } else {
        add_edit_list(page);
    }
    add_omission(page, omitted.sensitive, "that would show a secret");
    add_omission(page, omitted.not_utf8, "whose text is not UTF-8");
    add_omission(page, omitted.too_long, "that a comment has no room for");
}

static void add_edits(Page *page) {
    const Str heading = summary_edits(&page->code, page->result);
    buf_format(&page->text, "\n**%.*s:**\n", STR_ARG(heading));
    add_patch(page);
    const Str next = summary_how_to_fix(&page->code, page->result);
    if (next.data) {
        buf_format(&page->text, "\n%.*s\n", STR_ARG(next));
    }
}

static Str guess_item(const Page *page, const GuessList *guesses, size_t index) {
    const Guess *guess = guesses->items[index];
    const Str edit = edit_item(page, "  - ", &guess->change);
    if (!guess_opens_reason(guesses, index)) {
        return edit;
    }
    const Str condition = wording_condition(&page->prose, guess);
    return str_format(page->text.arena, "- Guess: %.*s\n%.*s", STR_ARG(condition), STR_ARG(edit));
}

static void add_guesses(Page *page) {
    const GuessList guesses = guesses_by_reason(page->text.arena, page->result);
    buf_format(&page->text, "\n**%s**\n\n", summary_guesses(&page->code, page->result).data);
    size_t shown = 0;
    while (shown < guesses.count && shown < SHOWN_EDITS &&
           add_if_fits(page, guess_item(page, &guesses, shown), GUESSES_END)) {
        shown++;
    }
    add_folded(&page->text, "", guesses.count, shown);
    buf_format(&page->text, "\n%s\n", summary_how_to_guess(&page->code, page->result).data);
}

static Str mention_group_item(const Page *page, const MentionGroup *group) {
    Buf buf = {.arena = page->text.arena};
    const Str title = mention_group_title(&page->code, group);
    buf_format(&buf, "- %.*s:\n", STR_ARG(title));
    size_t shown = 0;
    for (; shown < group->count && page->text.length + buf.length < MENTIONS_END - MENTION_ROOM &&
           (shown < SHOWN_FINDINGS || page->result->lists_all_mentions);
         shown++) {
        const Str place = wording_place(&page->code, &group->items[shown]->change.location);
        const Str line = mention_line(&page->code, group->items[shown]);
        buf_format(&buf, "  - %.*s%s%.*s\n", STR_ARG(place), line.length ? ": " : "", STR_ARG(line));
    }
    add_folded(&buf, "  ", group->count, shown);
    return buf_str(&buf);
}

static void add_mentions(Page *page, bool edited) {
    const MentionGroups groups = mention_groups(page->text.arena, page->result, edited);
    if (!groups.count) {
        return;
    }
    buf_format(&page->text, "\n**%s:**\n\n", summary_mentions(&page->code, page->result, edited).data);
    size_t shown = 0;
    while (shown < groups.count &&
           add_if_fits(page, mention_group_item(page, groups.items[shown]), MENTIONS_END)) {
        shown++;
    }
    add_folded(&page->text, "", groups.count, shown);
    const Str advice = summary_how_to_edit_mentions(&page->code, page->result);
    if (!edited && advice.data) {
        buf_format(&page->text, "\n%s\n", advice.data);
    }
}

bool report_markdown(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    (void)error;
    Arena *arena = out->arena;
    Page page = {{.arena = arena}, result, {arena, markdown_code}, {arena, markdown_prose}};
    const Str verdict = summary_verdict(&page.code, result);
    buf_format(&page.text, "### knockon\n\n**%.*s**\n", STR_ARG(verdict));
    add_findings(&page);
    add_diagram(&page);
    add_skipped(&page);
    if (result->edits.count) {
        add_edits(&page);
    }
    if (result->guesses.count) {
        add_guesses(&page);
    }
    add_mentions(&page, true);
    add_mentions(&page, false);
    buf_add(out, buf_str(&page.text));
    return true;
}
