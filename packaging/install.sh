#!/bin/sh
# Installs the Headstart beside this script, with its menu entry, icon, shell completions and manual.
# Usage: [PREFIX=~/.local] [DESTDIR=] ./install.sh [uninstall]
set -eu

fail() {
	echo "$1" >&2
	exit 1
}

from=$(cd "$(dirname "$0")" && pwd)
prefix=${PREFIX:-$HOME/.local}
case $prefix in
/*) ;;
\~ | \~/*) prefix=$HOME${prefix#?} ;; # not every shell expands it in make's arguments
*) prefix=$PWD/$prefix ;;
esac
root=${DESTDIR:-}$prefix
id=org.headstart.booth
program=$root/bin/headstart
entry=$root/share/applications/$id.desktop
icon=$root/share/icons/hicolor/256x256/apps/$id.png
bash=$root/share/bash-completion/completions/headstart
fish=$root/share/fish/vendor_completions.d/headstart.fish
zsh=$root/share/zsh/site-functions/_headstart
manual=$root/share/doc/headstart
if [ "$prefix" = /usr ] && [ -e /etc/debian_version ]; then
	zsh=$root/share/zsh/vendor-completions/_headstart
fi

case ${1:-install} in
install) ;;
uninstall)
	[ -e "$program" ] || echo "There is no $program. If it is elsewhere, give the same PREFIX as when you installed it." >&2
	rm -f "$program" "$entry" "$icon" "$bash" "$fish" "$zsh"
	rm -rf "$manual"
	echo "Headstart is gone from $root. Its visits and settings are kept."
	exit
	;;
*) fail "Usage: [PREFIX=folder] $0 [uninstall]" ;;
esac

"$from/headstart" --version >/dev/null || fail 'The program does not start here; it needs X11, OpenGL and a recent C library.'
umask 022
for file in "$program" "$entry" "$icon" "$bash" "$fish" "$zsh" "$manual/README.md"; do
	folder=${file%/*}
	mkdir -p "$folder" 2>/dev/null || true
	[ -w "$folder" ] || fail "Cannot write to $folder; choose another PREFIX, or use sudo."
done
install -m 755 "$from/headstart" "$program"
install -m 644 "$from/icon.png" "$icon"
"$from/headstart" completion bash >"$bash"
"$from/headstart" completion fish >"$fish"
"$from/headstart" completion zsh >"$zsh"
rm -rf "$manual/docs"
cp -R "$from/README.md" "$from/LICENSE" "$from/docs" "$manual"

# A menu may not have the prefix on its PATH. The quoting is the Desktop Entry Specification's.
quoted=$(printf '%s\n' "$prefix/bin/headstart" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
	grep -v '^Exec=' "$from/$id.desktop"
	printf 'Exec="%s"\n' "$quoted"
} >"$entry"

[ -z "${DESTDIR:-}" ] || exit 0
echo "Installed $program."
case :$PATH: in
*":$prefix/bin:"*) ;;
*) echo "Add $prefix/bin to your PATH to start it by name." ;;
esac
