#include "lsp/framing.h"

#include <ctype.h>

enum { LINE_CAPACITY = 256, MOST_DIGITS = 12, PIECE_BYTES = 65536 };

/* In lower case. Of a long line only the end is kept, which is where a header follows stray bytes. */
typedef struct Line {
    char bytes[LINE_CAPACITY];
    size_t length;
} Line;

typedef struct Header {
    bool has_length, has_other_charset;
    uint64_t length;
} Header;

static bool read_line(FILE *input, Line *line) {
    line->length = 0;
    for (int byte; (byte = getc(input)) != '\n';) {
        if (byte == EOF) {
            return false;
        }
        if (line->length == LINE_CAPACITY) {
            line->length = LINE_CAPACITY / 2;
            memcpy(line->bytes, line->bytes + line->length, line->length);
        }
        line->bytes[line->length++] = (char)tolower(byte);
    }
    return true;
}

static bool parse_length(Str digits, uint64_t *length) {
    *length = 0;
    if (digits.length == 0 || digits.length > MOST_DIGITS) {
        return false;
    }
    for (size_t i = 0; i < digits.length; i++) {
        if (!isdigit((unsigned char)digits.data[i])) {
            return false;
        }
        *length = *length * 10 + (uint64_t)(digits.data[i] - '0');
    }
    return true;
}

static void read_field(Str line, Header *header) {
    const Str name = STR("content-length:");
    const size_t at = str_find(line, name, 0);
    if (at != STR_NOT_FOUND) {
        header->has_length = parse_length(str_trim(str_skip(line, at + name.length)), &header->length);
    } else if (str_starts(line, STR("content-type:")) && str_contains(line, STR("charset"))) {
        header->has_other_charset = !str_contains(line, STR("utf-8")) && !str_contains(line, STR("utf8"));
    }
}

/* Empty lines before the first field are passed over. */
static bool read_header(FILE *input, Header *header) {
    bool has_field = false;
    for (Line line; read_line(input, &line);) {
        const Str text = str_trim((Str){line.bytes, line.length});
        if (text.length) {
            has_field = true;
            read_field(text, header);
        } else if (has_field) {
            return true;
        }
    }
    return false;
}

/* Memory grows with the bytes that arrive, not with the length that was announced. `body` may be NULL. */
static bool read_body(FILE *input, uint64_t length, Buf *body) {
    char piece[PIECE_BYTES];
    while (length) {
        const size_t size = length < sizeof piece ? (size_t)length : sizeof piece;
        if (fread(piece, 1, size, input) != size) {
            return false;
        }
        if (body) {
            buf_add(body, (Str){piece, size});
        }
        length -= size;
    }
    return true;
}

Frame frame_read(Arena *arena, FILE *input, size_t limit) {
    Header header = {0};
    if (!read_header(input, &header)) {
        return (Frame){0};
    }
    if (!header.has_length) {
        return (Frame){.problem = STR("the header has no valid Content-Length")};
    }
    Buf body = {.arena = arena};
    if (!read_body(input, header.length, header.length > limit ? NULL : &body)) {
        return (Frame){0};
    }
    if (header.length > limit) {
        return (Frame){.problem =
                           str_format(arena, "the message is longer than the limit of %zu bytes", limit)};
    }
    if (header.has_other_charset) {
        return (Frame){.problem = STR("the message is not in UTF-8")};
    }
    return (Frame){.body = body.length ? buf_str(&body) : STR("")};
}

bool frame_write(FILE *output, Str body) {
    return fprintf(output, "Content-Length: %zu\r\n\r\n", body.length) > 0 &&
           fwrite(body.data, 1, body.length, output) == body.length && fflush(output) == 0;
}
