#include "reporters/parts/wording.h"

#include <inttypes.h>

#include "support/text.h"

enum { LONGEST_TEXT = 1024, LONGEST_VALUE = 160, LEAD_IN = 40, LISTED_IN_MESSAGE = 3 };

bool location_has_line(const Location *location) {
    return location->line > 1 || (location->line == 1 && location->excerpt.data);
}

bool location_is_markable(const Location *location) {
    return location_has_line(location) && !location->in_base;
}

static size_t character_start(Str text, size_t offset) {
    while (offset > 0 && ((unsigned char)text.data[offset] & 0xC0U) == 0x80) {
        offset--;
    }
    return offset;
}

Str wording_cut(Arena *arena, Str text, size_t limit) {
    if (text.length <= limit) {
        return text;
    }
    return str_concat(arena, str_slice(text, 0, character_start(text, limit - 3)), STR("..."));
}

/* GitHub's runner obeys "##[command]" anywhere in a line of a log. */
static Str printable_in_log(Arena *arena, Str text, size_t limit) {
    const Str printable = text_printable(arena, str_slice(text, 0, limit + 1));
    Buf buf = {.arena = arena};
    for (size_t i = 0; i < printable.length; i++) {
        const bool opens_command = str_ends(str_slice(printable, 0, i + 1), STR("##["));
        buf_add(&buf, opens_command ? STR("\\x5b") : str_slice(printable, i, i + 1));
    }
    return wording_cut(arena, buf_str(&buf), limit);
}

static Str quoted(const Wording *wording, Str printable) {
    return wording->quote ? wording->quote(wording->arena, printable) : printable;
}

Str wording_text(const Wording *wording, Str text) {
    return quoted(wording, printable_in_log(wording->arena, text, LONGEST_TEXT));
}

Str wording_value(const Wording *wording, Str value) {
    Str shown = printable_in_log(wording->arena, value, LONGEST_VALUE);
    if (shown.length == 0 || str_trim(shown).length != shown.length) {
        shown = str_format(wording->arena, "\"%.*s\"", STR_ARG(shown));
    }
    return quoted(wording, shown);
}

Str wording_count(const Wording *wording, size_t count, const char *noun) {
    return str_format(wording->arena, "%zu %s%s", count, noun,
                      count == 1                           ? ""
                      : str_ends(str_from(noun), STR("s")) ? "es"
                                                           : "s");
}

static Str describe_location(const Wording *wording, const Location *location, bool with_column) {
    Buf buf = {.arena = wording->arena};
    buf_add(&buf, printable_in_log(wording->arena, location->file, LONGEST_TEXT));
    if (location_has_line(location)) {
        buf_format(&buf, ":%" PRIu32, location->line);
        if (with_column) {
            buf_format(&buf, ":%" PRIu32, location->column);
        }
    }
    return str_concat(wording->arena, quoted(wording, buf_str(&buf)),
                      location->in_base ? STR(" in the base") : STR_NONE);
}

Str wording_place(const Wording *wording, const Location *location) {
    return describe_location(wording, location, false);
}

Str wording_position(const Wording *wording, const Location *location) {
    return describe_location(wording, location, true);
}

/* The label alone would not do: Compose has a key that is called "file". */
static bool is_path_change(const ValueChange *change) {
    return (str_is(change->label, "file") || str_is(change->label, "folder")) &&
           !location_has_line(&change->location);
}

static Str describe_path_change(const Wording *wording, const ValueChange *change) {
    const bool moved = change->old_value.data && change->new_value.data;
    const Str named = change->old_value.data ? change->old_value : change->new_value;
    const Str path = wording_text(wording, named.data ? named : change->location.file);
    const Str destination = moved ? wording_text(wording, change->new_value) : STR_NONE;
    const char *verb = moved ? "moved to " : change->new_value.data ? "added" : "deleted";
    return str_format(wording->arena, "the %.*s %.*s was %s%.*s", STR_ARG(change->label), STR_ARG(path), verb,
                      STR_ARG(destination));
}

/* The label, then `joint` and the value if there is one. */
static Str labelled(const Wording *wording, Str label, const char *joint, Str value) {
    const Str name = label.length ? wording_value(wording, label) : STR("value");
    if (!value.data || str_equal(label, value)) {
        return name;
    }
    const Str shown = wording_value(wording, value);
    return str_format(wording->arena, "%.*s%s%.*s", STR_ARG(name), joint, STR_ARG(shown));
}

/* Drops the start that two long values share, or they would read the same once they are cut. */
static ValueChange from_difference(Arena *arena, const ValueChange *change) {
    ValueChange shown = *change;
    const Str before = change->old_value;
    const Str after = change->new_value;
    size_t common = 0;
    while (common < before.length && common < after.length && before.data[common] == after.data[common]) {
        common++;
    }
    if (common > LONGEST_VALUE - LEAD_IN && (before.length > LONGEST_VALUE || after.length > LONGEST_VALUE)) {
        const size_t start = character_start(before, common - LEAD_IN);
        shown.old_value = str_concat(arena, STR("..."), str_skip(before, start));
        shown.new_value = str_concat(arena, STR("..."), str_skip(after, start));
    }
    return shown;
}

Str wording_cause(const Wording *wording, const ValueChange *cause) {
    if (is_path_change(cause)) {
        return describe_path_change(wording, cause);
    }
    const Str place = wording_place(wording, &cause->location);
    if (!cause->new_value.data) {
        const Str removed = labelled(wording, cause->label, " ", cause->old_value);
        return str_format(wording->arena, "%.*s was removed from %.*s", STR_ARG(removed), STR_ARG(place));
    }
    if (!cause->old_value.data) {
        const Str added = labelled(wording, cause->label, " ", cause->new_value);
        return str_format(wording->arena, "%.*s added %.*s", STR_ARG(place), STR_ARG(added));
    }
    const ValueChange shown = from_difference(wording->arena, cause);
    const Str before = labelled(wording, cause->label, " from ", shown.old_value);
    const Str after = wording_value(wording, shown.new_value);
    return str_format(wording->arena, "%.*s changed %.*s to %.*s", STR_ARG(place), STR_ARG(before),
                      STR_ARG(after));
}

Str wording_edit(const Wording *wording, const ValueChange *edit) {
    if (!edit->new_value.data) {
        return str_concat(wording->arena, STR("remove "),
                          labelled(wording, edit->label, ": ", edit->old_value));
    }
    if (!edit->old_value.data) {
        return str_concat(wording->arena, STR("add "), labelled(wording, edit->label, ": ", edit->new_value));
    }
    const ValueChange shown = from_difference(wording->arena, edit);
    const Str before = labelled(wording, edit->label, ": ", shown.old_value);
    const Str after = wording_value(wording, shown.new_value);
    return str_format(wording->arena, "%.*s -> %.*s", STR_ARG(before), STR_ARG(after));
}

Str wording_condition(const Wording *wording, const Guess *guess) {
    return str_concat(wording->arena, wording_text(wording, guess->reason), STR(", then"));
}

Str wording_note(const Wording *wording, const Note *note) {
    const Str text = wording_text(wording, note->text);
    if (!note->location.file.data) {
        return text;
    }
    const Str place = wording_place(wording, &note->location);
    return str_format(wording->arena, "%.*s (%.*s)", STR_ARG(text), STR_ARG(place));
}

Str wording_skipped(const Wording *wording, const SkippedFile *skipped) {
    return str_concat(wording->arena, wording_text(wording, skipped->reason),
                      skipped->may_follow ? STR("; it may have to follow") : STR_NONE);
}

Str wording_status(const Finding *finding) {
    if (!finding->is_error || finding->status == VERDICT_ADJUSTABLE) {
        return STR_NONE;
    }
    return finding->status == VERDICT_REJECTED ? STR("knockon has no edit for this")
                                               : STR("time ran out before a repair was found");
}

static void add_sentence(Buf *buf, char separator, const char *opening, Str text) {
    if (buf->length) {
        buf_char(buf, separator);
    }
    buf_text(buf, opening);
    buf_add(buf, text);
    if (!str_ends(text, STR("?")) && !str_ends(text, STR("."))) {
        buf_char(buf, '.');
    }
}

static void add_remainder(const Wording *wording, Buf *buf, char separator, size_t count, const char *noun) {
    if (count > LISTED_IN_MESSAGE) {
        add_sentence(buf, separator, "And ", wording_count(wording, count - LISTED_IN_MESSAGE, noun));
    }
}

Str wording_finding(const Wording *wording, const Result *result, const Finding *finding, char separator) {
    Buf buf = {.arena = wording->arena};
    add_sentence(&buf, separator, "", wording_text(wording, finding->message));
    for (size_t i = 0; i < finding->causes.count && i < LISTED_IN_MESSAGE; i++) {
        add_sentence(&buf, separator, "Because ", wording_cause(wording, &finding->causes.items[i]));
    }
    add_remainder(wording, &buf, separator, finding->causes.count, "more cause");
    for (size_t i = 0; i < finding->notes.count && i < LISTED_IN_MESSAGE; i++) {
        add_sentence(&buf, separator, "Note: ", wording_note(wording, &finding->notes.items[i]));
    }
    add_remainder(wording, &buf, separator, finding->notes.count, "more note");
    for (size_t i = 0; i < finding->chain.count && i < LISTED_IN_MESSAGE; i++) {
        const ValueChange *edit = &result->edits.items[finding->chain.items[i].edit].change;
        const Str place = wording_place(wording, &edit->location);
        const Str action = wording_edit(wording, edit);
        add_sentence(&buf, separator, "Edit ",
                     str_format(wording->arena, "%.*s, %.*s", STR_ARG(place), STR_ARG(action)));
    }
    add_remainder(wording, &buf, separator, finding->chain.count, "more edit");
    if (wording_status(finding).data) {
        add_sentence(&buf, separator, "Note: ", wording_status(finding));
    }
    return buf_str(&buf);
}

const char *wording_severity(const Finding *finding) {
    return finding->is_error ? "error" : "warning";
}

Str wording_fingerprint(Arena *arena, const Finding *finding) {
    return str_format(arena, "%016" PRIx64, finding->fingerprint);
}
