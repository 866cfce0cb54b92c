#include "lsp/mapper.h"

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

Str text_without_mark(Str text) {
    return str_skip(text, str_starts(text, STR("\xEF\xBB\xBF")) ? 3 : 0);
}

static Offsets line_starts(Arena *arena, Str text, size_t first) {
    Offsets starts = {0};
    VEC_PUSH(arena, &starts, first);
    for (size_t end; (end = text_line_end(text, starts.items[starts.count - 1])) < text.length;) {
        VEC_PUSH(arena, &starts, text_next_line(text, end));
    }
    return starts;
}

static bool continues_character(Str text, size_t offset) {
    return offset < text.length && ((unsigned char)text.data[offset] & 0xC0U) == 0x80;
}

static void compare_ends(Mapper *mapper) {
    const Str read = str_skip(mapper->read, mapper->mark_length);
    const Str shown = mapper->shown;
    const size_t shorter = smaller(read.length, shown.length);
    size_t start = 0;
    while (start < shorter && read.data[start] == shown.data[start]) {
        start++;
    }
    while (start && continues_character(shown, start)) {
        start--;
    }
    size_t end = 0;
    while (start + end < shorter && read.data[read.length - end - 1] == shown.data[shown.length - end - 1]) {
        end++;
    }
    while (end && continues_character(shown, shown.length - end)) {
        end--;
    }
    mapper->same_start = start;
    mapper->same_end = end;
}

Mapper mapper_new(Arena *arena, ColumnUnit unit, Str read, Str shown) {
    const size_t mark = read.length - text_without_mark(read).length;
    Mapper mapper = {.unit = unit,
                     .read = read,
                     .shown = shown,
                     .mark_length = text_without_mark(shown).length == shown.length ? mark : 0,
                     .read_lines = line_starts(arena, read, mark),
                     .shown_lines = line_starts(arena, shown, 0)};
    compare_ends(&mapper);
    return mapper;
}

typedef struct Character {
    size_t bytes, columns;
} Character;

/* An editor takes a malformed byte for a letter of a legacy encoding, which has two bytes in UTF-8. */
static Character character_at(Str text, size_t offset, ColumnUnit unit) {
    uint32_t code = 0;
    const size_t size = utf8_decode(text, offset, &code);
    if (unit == COLUMNS_UTF8) {
        return size ? (Character){size, size} : (Character){1, 2};
    }
    return size ? (Character){size, code > 0xFFFF ? 2 : 1} : (Character){1, 1};
}

size_t mapper_report_offset(const Mapper *mapper, TextPosition position) {
    if (position.line > mapper->read_lines.count) {
        return mapper->read.length;
    }
    size_t offset = mapper->read_lines.items[position.line ? position.line - 1 : 0];
    for (uint32_t column = 1; column < position.column && offset < mapper->read.length; column++) {
        offset += character_at(mapper->read, offset, mapper->unit).bytes;
    }
    return offset;
}

bool mapper_shown_offset(const Mapper *mapper, const json_t *position, size_t *offset) {
    const json_t *line = json_object_get(position, "line");
    const json_t *column = json_object_get(position, "character");
    if (!json_is_integer(line) || !json_is_integer(column) || json_integer_value(line) < 0 ||
        json_integer_value(column) < 0) {
        return false;
    }
    const bool has_line = (uint64_t)json_integer_value(line) < mapper->shown_lines.count;
    *offset = has_line ? mapper->shown_lines.items[json_integer_value(line)] : mapper->shown.length;
    const size_t end = text_line_end(mapper->shown, *offset);
    for (uint64_t left = (uint64_t)json_integer_value(column); *offset < end;) {
        const Character character = character_at(mapper->shown, *offset, mapper->unit);
        if (character.columns > left) {
            break;
        }
        left -= character.columns;
        *offset += character.bytes;
    }
    return true;
}

bool mapper_read_offset(const Mapper *mapper, size_t shown_offset, size_t *offset) {
    const size_t to_end = mapper->shown.length - shown_offset;
    if (shown_offset > mapper->same_start && to_end > mapper->same_end) {
        return false;
    }
    *offset = to_end <= mapper->same_end ? mapper->read.length - to_end : shown_offset + mapper->mark_length;
    return true;
}

static bool lies_in_same_start(const Mapper *mapper, size_t offset) {
    return offset <= mapper->mark_length + mapper->same_start;
}

static bool lies_in_same_end(const Mapper *mapper, size_t offset) {
    return mapper->read.length - offset <= mapper->same_end;
}

static size_t from_start(const Mapper *mapper, size_t offset) {
    return smaller(offset - smaller(offset, mapper->mark_length), mapper->same_start);
}

static size_t from_end(const Mapper *mapper, size_t offset) {
    return mapper->shown.length - smaller(mapper->read.length - offset, mapper->same_end);
}

/* Typing anywhere on its lines may have changed what the span means. */
bool mapper_is_shown(const Mapper *mapper, Span span) {
    const size_t start = text_line_start(mapper->read, span.start);
    const size_t shown_start = from_end(mapper, start);
    return str_equal(str_skip(mapper->read, mapper->mark_length), mapper->shown) ||
           lies_in_same_start(mapper, text_line_end(mapper->read, span.end) + 1) ||
           (lies_in_same_end(mapper, start) && text_line_start(mapper->shown, shown_start) == shown_start);
}

json_t *mapper_range(const Mapper *mapper, Span span) {
    const size_t end = smaller(span.end, mapper->read.length);
    const size_t start = smaller(span.start, end);
    if (lies_in_same_end(mapper, start)) {
        return mapper_shown_range(mapper, (Span){from_end(mapper, start), from_end(mapper, end)});
    }
    const size_t shown_end =
        lies_in_same_start(mapper, end) ? from_start(mapper, end) : from_end(mapper, end);
    return mapper_shown_range(mapper, (Span){from_start(mapper, start), shown_end});
}

static json_t *shown_position(const Mapper *mapper, size_t offset) {
    const Offsets *starts = &mapper->shown_lines;
    size_t line = 0;
    for (size_t high = starts->count; high - line > 1;) {
        const size_t middle = line + (high - line) / 2;
        *(starts->items[middle] <= offset ? &line : &high) = middle;
    }
    size_t columns = 0;
    for (size_t at = starts->items[line]; at < offset;) {
        const Character character = character_at(mapper->shown, at, mapper->unit);
        at += character.bytes;
        columns += character.columns;
    }
    return json_pack("{sI sI}", "line", (json_int_t)line, "character", (json_int_t)columns);
}

json_t *mapper_shown_range(const Mapper *mapper, Span span) {
    return json_pack("{so so}", "start", shown_position(mapper, span.start), "end",
                     shown_position(mapper, span.end));
}
