#include "reporters/github.h"

#include <inttypes.h>

#include "reporters/parts/clusters.h"
#include "reporters/parts/summary.h"
#include "support/map.h"
#include "support/text.h"

enum { SHOWN_GUESSES = 3 };
enum { SHOWN_PER_LEVEL = 10, LONGEST_MESSAGE = 4096, LONGEST_TITLE = 255, LISTED_EFFECTS = 10 };

typedef struct Annotation {
    const char *level;
    const Location *location; /* NULL for the run as a whole */
    Str title, message;       /* printable, but the message may hold newlines */
} Annotation;

/* The order in which annotations of one level are written. */
typedef enum Rank {
    RANK_CHANGED_LINE_BY_HAND, /* the patch does not settle it */
    RANK_CHANGED_LINE,
    RANK_FIRST_OF_KIND,
    RANK_REPEAT,
    RANK_COUNT,
} Rank;

/* One of the author's changes, and the findings of one severity that it caused. */
typedef struct Blame {
    const ValueChange *cause;
    Cluster effects;
    Rank rank;
} Blame;

typedef VEC(Blame *) Blames;

static void add_escaped(Buf *out, Str text, const char *special) {
    for (size_t i = 0; i < text.length; i++) {
        if (strchr(special, text.data[i])) {
            buf_format(out, "%%%02X", (unsigned char)text.data[i]);
        } else {
            buf_char(out, text.data[i]);
        }
    }
}

static void add_property(Buf *out, const char *opening, Str value) {
    buf_text(out, opening);
    add_escaped(out, value, "%\n:,");
}

static void add_location(Buf *out, const Location *location) {
    add_property(out, "file=", text_printable(out->arena, location->file));
    if (location_is_markable(location)) {
        const bool spans_lines = location->end_line > location->line;
        buf_format(out, ",line=%" PRIu32 ",endLine=%" PRIu32, location->line,
                   spans_lines ? location->end_line - (location->end_column == 1) : location->line);
        /* GitHub takes columns only within one line. */
        if (!spans_lines && location->end_column > location->column) {
            buf_format(out, ",col=%" PRIu32 ",endColumn=%" PRIu32, location->column,
                       location->end_column - 1);
        }
    }
    buf_char(out, ',');
}

static void annotate(Buf *out, Annotation annotation) {
    buf_format(out, "::%s ", annotation.level);
    if (annotation.location) {
        add_location(out, annotation.location);
    }
    add_property(out, "title=", wording_cut(out->arena, annotation.title, LONGEST_TITLE));
    buf_text(out, "::");
    add_escaped(out, wording_cut(out->arena, annotation.message, LONGEST_MESSAGE), "%\n");
    buf_char(out, '\n');
}

static bool is_on_line_of(const Finding *finding, const ValueChange *cause) {
    return !cause->location.in_base && !finding->location.in_base &&
           cause->location.line == finding->location.line &&
           str_equal(cause->location.file, finding->location.file);
}

static Rank rank_on_changed_line(const Finding *finding) {
    return finding->status == VERDICT_ADJUSTABLE ? RANK_CHANGED_LINE : RANK_CHANGED_LINE_BY_HAND;
}

static Rank rank_of(const Finding *finding, bool is_repeat) {
    VEC_EACH (cause, &finding->causes) {
        if (is_on_line_of(finding, cause)) {
            return rank_on_changed_line(finding);
        }
    }
    return is_repeat ? RANK_REPEAT : RANK_FIRST_OF_KIND;
}

static void add_blames(Arena *arena, Blames *blames, Map *known, const Finding *finding) {
    VEC_EACH (cause, &finding->causes) {
        if (is_on_line_of(finding, cause)) {
            continue; /* the finding's own annotation is there */
        }
        Buf key = {.arena = arena};
        cause_key(&key, cause);
        Blame *blame = MAP_ENSURE(arena, known, buf_str(&key), Blame);
        if (!blame->cause) {
            *blame = (Blame){.cause = cause, .rank = RANK_CHANGED_LINE};
            VEC_PUSH(arena, blames, blame);
        }
        if (rank_on_changed_line(finding) < blame->rank) {
            blame->rank = rank_on_changed_line(finding);
        }
        VEC_PUSH(arena, &blame->effects, finding);
    }
}

static void annotate_cause(Buf *out, const Blame *blame) {
    const Wording wording = {.arena = out->arena};
    const Cluster *effects = &blame->effects;
    const Str cause = wording_cause(&wording, blame->cause);
    Buf message = {.arena = out->arena};
    buf_format(&message, "Because %.*s:", STR_ARG(cause));
    for (size_t i = 0; i < effects->count && i < LISTED_EFFECTS; i++) {
        const Str place = wording_place(&wording, &effects->items[i]->location);
        const Str text = wording_text(&wording, effects->items[i]->message);
        buf_format(&message, "\n- %.*s: %.*s", STR_ARG(place), STR_ARG(text));
    }
    if (effects->count > LISTED_EFFECTS) {
        buf_format(&message, "\n- and %zu more", effects->count - LISTED_EFFECTS);
    }
    const Str places = wording_count(&wording, effects->count, "other place");
    annotate(out,
             (Annotation){wording_severity(effects->items[0]), &blame->cause->location,
                          str_concat(out->arena, STR("This change affects "), places), buf_str(&message)});
}

/* The log shows an annotation's message and none of its properties, so the message names the place. */
static Str placed(const Wording *wording, const Location *location, Str text) {
    const Str place = wording_place(wording, location);
    return str_format(wording->arena, "%.*s: %.*s", STR_ARG(place), STR_ARG(text));
}

static void annotate_finding(Buf *out, const Result *result, const Finding *finding) {
    const Wording wording = {.arena = out->arena};
    const Str text = wording_finding(&wording, result, finding, '\n');
    annotate(out, (Annotation){wording_severity(finding), &finding->location,
                               wording_text(&wording, finding->rule->id),
                               placed(&wording, &finding->location, text)});
}

static void annotate_findings(Buf *out, const Result *result, const Clusters *clusters, bool errors,
                              Rank rank) {
    VEC_EACH (cluster, clusters) {
        for (size_t i = 0; i < (*cluster)->count; i++) {
            const Finding *finding = (*cluster)->items[i];
            if (finding->is_error == errors && rank_of(finding, i > 0) == rank) {
                annotate_finding(out, result, finding);
            }
        }
    }
}

/* Returns how many annotations it wrote. */
static size_t annotate_level(Buf *out, const Result *result, const Clusters *clusters, bool errors) {
    Blames blames = {0};
    Map known = {0};
    size_t findings = 0;
    VEC_EACH (finding, &result->findings) {
        if (finding->is_error == errors) {
            add_blames(out->arena, &blames, &known, finding);
            findings++;
        }
    }
    for (Rank rank = 0; rank < RANK_COUNT; rank++) {
        VEC_EACH (blame, &blames) {
            if ((*blame)->rank == rank) {
                annotate_cause(out, *blame);
            }
        }
        annotate_findings(out, result, clusters, errors, rank);
    }
    return blames.count + findings;
}

static void add_guesses(Buf *message, const Result *result) {
    const Wording wording = {.arena = message->arena};
    buf_format(message, "\n%s", summary_guesses(&wording, result).data);
    for (size_t i = 0; i < result->guesses.count && i < SHOWN_GUESSES; i++) {
        const Guess *guess = &result->guesses.items[i];
        const Str edit = placed(&wording, &guess->change.location, wording_edit(&wording, &guess->change));
        buf_format(message, "\n- %s %s", wording_condition(&wording, guess).data, edit.data);
    }
    if (result->guesses.count > SHOWN_GUESSES) {
        buf_format(message, "\n- and %zu more", result->guesses.count - SHOWN_GUESSES);
    }
    buf_format(message, "\n%s", summary_how_to_guess(&wording, result).data);
}

static void annotate_summary(Buf *out, const Result *result, bool overflows) {
    const Wording wording = {.arena = out->arena};
    Buf message = {.arena = out->arena};
    buf_add(&message, summary_verdict(&wording, result));
    if (result->edits.count) {
        const Str heading = summary_edits(&wording, result);
        const Str next = summary_how_to_fix(&wording, result);
        buf_format(&message, "\n%.*s. %.*s", STR_ARG(heading), STR_ARG(next));
    }
    if (result->guesses.count) {
        add_guesses(&message, result);
    }
    if (overflows) {
        buf_format(&message, "\nGitHub shows %d annotations of each level; the step's log has them all.",
                   SHOWN_PER_LEVEL);
    }
    annotate(out, (Annotation){"notice", NULL, STR("knockon"), str_trim(buf_str(&message))});
}

bool report_github(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    (void)error;
    const Wording wording = {.arena = out->arena};
    const Clusters clusters = clusters_of(out->arena, result, CLUSTER_BY_CAUSES_AND_RULE);
    const size_t errors = annotate_level(out, result, &clusters, true);
    const size_t warnings = annotate_level(out, result, &clusters, false);
    if (result->findings.count) {
        annotate_summary(out, result, errors > SHOWN_PER_LEVEL || warnings > SHOWN_PER_LEVEL);
    }
    VEC_EACH (skipped, &result->skipped) {
        if (skipped_is_shown(skipped)) {
            const Location file = {.file = skipped->file};
            const Str text = placed(&wording, &file, wording_skipped(&wording, skipped));
            annotate(out, (Annotation){"notice", &file, STR("knockon skipped this file"), text});
        }
    }
    return true;
}
