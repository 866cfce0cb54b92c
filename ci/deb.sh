#!/bin/sh
# Makes a Debian package for the distribution that it runs on. Run it at the checkout's root.
# usage: deb.sh PROGRAM FOLDER
set -eu
umask 022

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
root=$scratch/debian/knockon

sh ci/install.sh install "$root" /usr "$1" >/dev/null
strip "$root/usr/bin/knockon"
gzip -9n "$root/usr/share/man/man1/knockon.1"
size=$(du -sk "$root" | cut -f1)
mkdir "$root/DEBIAN"

# knockon opens Z3 and Graphviz at run time, where dpkg-shlibdeps cannot see them. An empty program that
# links to them stands in, and so the package names are right on any release.
# shellcheck disable=SC2046 # a list of flags
echo 'int main(void) { return 0; }' |
    ${CC:-cc} -x c - -o "$root/usr/bin/stand-in" -Wl,--no-as-needed $(pkg-config --libs z3 libgvc libcgraph)
touch "$scratch/debian/control"
libraries=$(cd "$scratch" && dpkg-shlibdeps --warnings=0 -O "$root/usr/bin/knockon" "$root/usr/bin/stand-in")
rm "$root/usr/bin/stand-in"

version=$("$root/usr/bin/knockon" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)
cat >"$root/DEBIAN/control" <<CONTROL
Package: knockon
Version: $version
Architecture: $architecture
Maintainer: ${DEB_MAINTAINER:-The knockon project <knockon@example.invalid>}
Installed-Size: $size
Depends: git, ${libraries#shlibs:Depends=}
Recommends: graphviz, fonts-dejavu-core
Section: devel
Priority: optional
Description: completes changes to YAML configuration
 knockon finds the rules that a change to a configuration repository broke,
 and works out the fewest further edits that make it consistent again.
CONTROL

mkdir -p "$2"
dpkg-deb --root-owner-group --build "$root" "$2/knockon_${version}_$architecture.deb"
