#!/bin/sh
# Installs or removes the files of one list, so that the two cannot drift apart. Run it at the checkout's root.
# usage: install.sh install|uninstall DESTDIR PREFIX [PROGRAM]
set -eu
umask 022

action=$1
root=$2$3

# Debian's zsh searches site-functions under /usr/local only.
zsh_folder=site-functions
if [ "$3" = /usr ] && [ -e /etc/debian_version ]; then
    zsh_folder=vendor-completions
fi

# place MODE SOURCE TARGET
place() {
    if [ "$action" = install ]; then
        mkdir -p "$(dirname "$root/$3")"
        install -m "$1" "$2" "$root/$3"
        echo "Installed $root/$3"
    elif [ -e "$root/$3" ]; then
        rm "$root/$3"
        echo "Removed $root/$3"
    fi
}

place 755 "${4:-}" bin/knockon
place 755 ci/pre-commit.sh bin/knockon-pre-commit
place 755 ci/gate.sh share/knockon/gate.sh
place 644 docs/knockon.schema.json share/knockon/knockon.schema.json
place 644 ci/knockon.1 share/man/man1/knockon.1
place 644 ci/completions/knockon.bash share/bash-completion/completions/knockon
place 644 ci/completions/_knockon "share/zsh/$zsh_folder/_knockon"
for page in docs/*.md docs/*/*; do
    place 644 "$page" "share/doc/knockon/${page#docs/}"
done

if [ "$action" = uninstall ]; then
    rmdir "$root/share/knockon" "$root"/share/doc/knockon/*/ "$root/share/doc/knockon" 2>/dev/null || true
fi
