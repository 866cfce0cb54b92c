/* Prints a C file that defines PACK_IMAGES. */
#include <stdio.h>

#include "language/packs.h"
#include "yaml/image.h"

/* As words, which the compiler reads much sooner than single bytes. */
static void add_array(Buf *out, size_t number, Str image) {
    buf_format(out, "static const uint64_t IMAGE_%zu[] = {\n", number);
    for (size_t at = 0; at <= image.length; at += sizeof(uint64_t)) {
        const Str bytes = str_slice(image, at, at + sizeof(uint64_t));
        uint64_t word = 0;
        if (bytes.length) {
            memcpy(&word, bytes.data, bytes.length);
        }
        buf_format(out, "%#llx,\n", (unsigned long long)word);
    }
    buf_text(out, "};\n");
}

int main(void) {
    Arena arena = {0};
    Buf out = {.arena = &arena};
    Buf table = {.arena = &arena};
    buf_text(&out, "#include \"language/pack_images.h\"\n");
    for (size_t i = 0; BUILTIN_PACKS[i].name; i++) {
        const Str image = image_of_text(&arena, BUILTIN_PACKS[i].text);
        add_array(&out, i, image);
        buf_format(&table, "{(const char *)IMAGE_%zu, %zu},\n", i, image.length);
    }
    buf_format(&out, "const Str PACK_IMAGES[] = {\n%s};\n", table.data);
    const bool failed = fputs(out.data, stdout) == EOF || fflush(stdout) != 0;
    arena_free(&arena);
    return failed;
}
