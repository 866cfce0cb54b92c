#!/bin/sh
# Prints a C file that holds the given rule files as the built-in packs.
# rules/NAME.yaml starts a pack, and the files under rules/NAME/ continue it.
set -eu

echo '#include "language/packs.h"'
number=0
for file in "$@"; do
    echo "static const unsigned char PACK_${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '};'
    number=$((number + 1))
done

echo 'const BuiltinPack BUILTIN_PACKS[] = {'
number=0
for file in "$@"; do
    name=${file#rules/}
    echo "{\"${name%%[./]*}\", \"$file\", {(const char *)PACK_$number, sizeof PACK_$number}},"
    number=$((number + 1))
done
echo '{0}};'
