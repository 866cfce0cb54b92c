#include "reporters/answer_text.h"

#include <ctype.h>

#include "reporters/parts/excerpt.h"
#include "reporters/parts/wording.h"

typedef struct Listing {
    Buf *out;
    Wording wording;
    bool color;
} Listing;

static void print_heading(const Listing *listing, Str text) {
    buf_format(listing->out, listing->color ? "\033[1m%.*s\033[0m\n" : "%.*s\n", STR_ARG(text));
}

/* "./" keeps a path such as "::error" from reading as a command to a CI runner. */
static void print_place(const Listing *listing, const Location *location) {
    const Str place = wording_position(&listing->wording, location);
    const bool is_plain = place.length && (isalnum((unsigned char)place.data[0]) || place.data[0] == '.');
    buf_format(listing->out, "  %s%.*s", is_plain ? "" : "./", STR_ARG(place));
}

static void print_line(const Listing *listing, const Location *location) {
    print_place(listing, location);
    if (location->excerpt.data) {
        buf_format(listing->out, "  %.*s", STR_ARG(str_trim(excerpt_of(listing->out->arena, location).text)));
    }
}

static Str title(const Listing *listing, const AnswerRow *row) {
    return str_format(listing->out->arena, "%.*s \"%.*s\"",
                      STR_ARG(wording_text(&listing->wording, row->kind)),
                      STR_ARG(wording_text(&listing->wording, row->name)));
}

static void print_definitions(const Listing *listing, const Answers *answers) {
    Arena *arena = listing->out->arena;
    VEC_EACH (row, &answers->definitions) {
        Buf heading = {.arena = arena};
        buf_text(&heading, "Definition");
        if (row->kind.data) {
            buf_format(&heading, " of %s", title(listing, row).data);
        }
        if (row->namespace.data) {
            buf_format(&heading, " in namespace %s", wording_text(&listing->wording, row->namespace).data);
        }
        print_heading(listing, str_concat(arena, buf_str(&heading), STR(":")));
        print_line(listing, &row->location);
        buf_char(listing->out, '\n');
    }
    VEC_EACH (row, &answers->makers) {
        print_heading(listing, str_format(arena, "Made by %s:", title(listing, row).data));
        print_line(listing, &row->location);
        buf_char(listing->out, '\n');
    }
}

static void print_references(const Listing *listing, const AnswerRows *references) {
    VEC_EACH (row, references) {
        if (row == references->items || !str_equal(row->application, row[-1].application)) {
            const Str folder = row->application.length ? wording_text(&listing->wording, row->application)
                                                       : STR("the top folder");
            print_heading(listing, str_format(listing->out->arena, "References in %.*s:", STR_ARG(folder)));
        }
        print_line(listing, &row->location);
        if (row->kind.data) {
            buf_format(listing->out, "  (%s%s)", title(listing, row).data, row->is_guess ? ", a guess" : "");
        } else if (row->is_guess) {
            buf_text(listing->out, "  (a guess)");
        }
        buf_char(listing->out, '\n');
    }
}

static Str count_or_none(const Listing *listing, size_t count, const char *noun) {
    return count ? wording_count(&listing->wording, count, noun)
                 : str_format(listing->out->arena, "no %ss", noun);
}

static void print_refs(const Listing *listing, const Answers *answers) {
    print_definitions(listing, answers);
    print_references(listing, &answers->references);
    if (answers->mentions.count) {
        print_heading(listing, STR("Mentions:"));
    }
    VEC_EACH (row, &answers->mentions) {
        print_line(listing, &row->location);
        buf_char(listing->out, '\n');
    }
    buf_format(listing->out, "Found %s and %s.\n",
               count_or_none(listing, answers->references.count, "reference").data,
               count_or_none(listing, answers->mentions.count, "mention").data);
}

static bool has_earlier_reason(const AnswerRows *rows, const AnswerRow *row) {
    for (const AnswerRow *earlier = rows->items; earlier < row; earlier++) {
        if (str_equal(earlier->reason, row->reason)) {
            return true;
        }
    }
    return false;
}

static void print_unused_for(const Listing *listing, const AnswerRows *rows, Str reason) {
    print_heading(listing,
                  str_concat(listing->out->arena, wording_text(&listing->wording, reason), STR(":")));
    VEC_EACH (row, rows) {
        if (!str_equal(row->reason, reason)) {
            continue;
        }
        print_place(listing, &row->location);
        if (location_has_line(&row->location)) {
            buf_format(listing->out, "  %s", title(listing, row).data);
        }
        buf_char(listing->out, '\n');
    }
}

static void print_unused(const Listing *listing, const Answers *answers) {
    const AnswerRows *rows = &answers->unused;
    VEC_EACH (row, rows) {
        if (!has_earlier_reason(rows, row)) {
            print_unused_for(listing, rows, row->reason);
        }
    }
    if (rows->count) {
        buf_format(listing->out, "Found %s. Check that nothing outside this repository uses %s.\n",
                   wording_count(&listing->wording, rows->count, "unused thing").data,
                   rows->count == 1 ? "it" : "them");
    } else {
        buf_text(listing->out, "Found nothing unused.\n");
    }
    if (answers->documented) {
        buf_format(
            listing->out, "Only a document, a comment or a schema names %s; --documented lists %s.\n",
            wording_count(&listing->wording, answers->documented, rows->count ? "other thing" : "thing").data,
            answers->documented == 1 ? "it" : "them");
    }
}

bool report_answer_text(const Answers *answers, const ReportOptions *options, Buf *out, Error *error) {
    (void)error;
    const Listing listing = {out, {.arena = out->arena}, options->color};
    if (answers->is_about_unused) {
        print_unused(&listing, answers);
    } else {
        print_refs(&listing, answers);
    }
    return true;
}
