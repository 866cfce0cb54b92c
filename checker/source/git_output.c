#include "source/git_output.h"

#include "support/limits.h"
#include "support/number.h"
#include "support/path.h"
#include "support/text.h"

enum { MOST_FIELDS = 5 };

static size_t split_fields(Str text, Str fields[MOST_FIELDS]) {
    size_t count = 0;
    while (count < MOST_FIELDS && str_next(&text, ' ', &fields[count])) {
        count++;
    }
    return text.length ? 0 : count;
}

static bool is_all_zeros(Str text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] != '0') {
            return false;
        }
    }
    return true;
}

FileKind git_kind_of_mode(Str mode) {
    return str_is(mode, "120000") ? FILE_SYMLINK : str_is(mode, "160000") ? FILE_SUBMODULE : FILE_REGULAR;
}

SourceFile *git_new_file(Arena *arena, Str path, const GitVersion *version) {
    SourceFile *file = source_new_file(arena, path, version->kind);
    file->object = version->object;
    return file;
}

static GitVersion version_of(Str mode, Str object) {
    return (GitVersion){!is_all_zeros(mode), git_kind_of_mode(mode),
                        is_all_zeros(object) ? STR_NONE : object};
}

/* tree  = mode " " type " " object TAB path
 * index = tag " " mode " " object " " stage TAB path */
static bool parse_listed(GitListing listing, Str line, GitRecord *record) {
    Str head = STR_NONE;
    Str fields[MOST_FIELDS];
    str_next(&line, '\t', &head);
    record->path = line;
    const bool is_index = listing == GIT_INDEX;
    if (split_fields(head, fields) != (is_index ? 4U : 3U) || fields[0].length == 0) {
        return false;
    }
    record->new = version_of(fields[is_index], fields[2]);
    record->tag = fields[0].data[0];
    record->unmerged = is_index && !str_is(fields[3], "0");
    return true;
}

/* raw = ":" mode " " mode " " object " " object " " status NUL path */
static bool parse_raw(Str line, Str *rest, GitRecord *record) {
    Str fields[MOST_FIELDS];
    if (!str_starts(line, STR(":")) || split_fields(str_skip(line, 1), fields) != MOST_FIELDS ||
        fields[4].length == 0) {
        return false;
    }
    record->old = version_of(fields[0], fields[2]);
    record->new = version_of(fields[1], fields[3]);
    record->tag = fields[4].data[0];
    record->unmerged = record->tag == 'U';
    return str_next(rest, '\0', &record->path);
}

bool git_parse_records(Arena *arena, GitListing listing, Str output, GitRecords *records, Error *error) {
    for (Str line; str_next(&output, '\0', &line);) {
        GitRecord record = {.path = line, .new = {.exists = true}};
        if (listing == GIT_NAMES && str_ends(line, STR("/"))) {
            record.path.length--;
            record.new.kind = FILE_SUBMODULE;
        }
        const bool parsed =
            listing == GIT_NAMES || (listing == GIT_RAW_DIFF ? parse_raw(line, &output, &record)
                                                             : parse_listed(listing, line, &record));
        if (!parsed) {
            return FAIL(error, "git printed a record that knockon cannot read: %s",
                        text_printable(arena, line).data);
        }
        if (!path_is_safe(record.path)) {
            return FAIL(error, "git names a path outside the repository: %s",
                        text_printable(arena, record.path).data);
        }
        VEC_PUSH(arena, records, record);
    }
    return true;
}

/* header = object " blob " size | object " missing" */
static void begin_body(BatchReader *reader) {
    if (reader->done < reader->count &&
        str_ends((Str){reader->header, reader->header_length}, STR(" missing"))) {
        reader->header_length = 0;
        reader->done++;
        return;
    }
    Str fields[MOST_FIELDS];
    WrittenNumber size;
    reader->failed = reader->done == reader->count ||
                     split_fields((Str){reader->header, reader->header_length}, fields) != 3 ||
                     !str_is(fields[1], "blob") || !number_parse(fields[2], NUMBER_INTEGER, &size) ||
                     number_overflowed(size.value) || size.value.numerator < 0;
    if (reader->failed) {
        return;
    }
    reader->size = (size_t)size.value.numerator;
    reader->received = reader->header_length = 0;
    reader->in_body = true;
    reader->body =
        reader->size > LIMIT_FILE_BYTES ? NULL : ARENA_ARRAY(reader->arena, char, reader->size + 1);
}

static void end_body(BatchReader *reader) {
    SourceFile *file = reader->files[reader->done++];
    reader->in_body = false;
    file->loaded = true;
    if (reader->body) {
        file->bytes = (Str){reader->body, reader->size};
    } else {
        source_refuse_size(reader->arena, file);
    }
}

static size_t take_body(BatchReader *reader, Str piece) {
    const Str part = str_slice(piece, 0, reader->size - reader->received);
    if (part.length == 0) {
        reader->failed = piece.data[0] != '\n';
        end_body(reader);
        return 1;
    }
    if (reader->body) {
        memcpy(reader->body + reader->received, part.data, part.length);
    }
    reader->received += part.length;
    return part.length;
}

void batch_reader_feed(void *reader, Str piece) {
    BatchReader *batch = reader;
    while (piece.length && !batch->failed) {
        size_t taken = 1;
        if (batch->in_body) {
            taken = take_body(batch, piece);
        } else if (piece.data[0] == '\n') {
            begin_body(batch);
        } else if (batch->header_length < sizeof batch->header) {
            batch->header[batch->header_length++] = piece.data[0];
        } else {
            batch->failed = true;
        }
        piece = str_skip(piece, taken);
    }
}
