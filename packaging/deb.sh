#!/bin/sh
# Usage: packaging/deb.sh FOLDER VERSION
# Makes a Debian package of a folder that holds install.sh, and puts it beside that folder.
set -eu
cd "$1/.."
version=$2
architecture=$(dpkg --print-architecture)
work=$PWD/deb
tree=$work/tree
trap 'rm -rf "$work"' EXIT

umask 022
DESTDIR=$tree PREFIX=/usr "./${1##*/}/install.sh"
mv "$tree/usr/share/doc/headstart/LICENSE" "$tree/usr/share/doc/headstart/copyright"
mkdir -p "$tree/DEBIAN" "$work/debian"
touch "$work/debian/control" # dpkg-shlibdeps insists on one
linked=$(cd "$work" && dpkg-shlibdeps -O "$tree/usr/bin/headstart")

# The libraries after the linked ones are loaded as a window opens.
cat >"$tree/DEBIAN/control" <<END
Package: headstart
Version: $version
Architecture: $architecture
Maintainer: The Headstart authors
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: ${linked#shlibs:Depends=}, libxcursor1, libxext6, libxi6, libxinerama1, libxrandr2, libxrender1
Recommends: libasound2, x11-xserver-utils, xdg-utils
Section: science
Priority: optional
Description: EEG games for festivals and demonstration booths
 Guides a volunteer through fitting the cap, training and testing, and then
 lets the visitor play Pong or Flip-that-Bucket with their EEG.
END
dpkg-deb --root-owner-group --build "$tree" "headstart_${version}_$architecture.deb"
