#!/bin/sh
# deb.sh FOLDER VERSION: packs the install in FOLDER/debian/understudy into a .deb beside FOLDER.
set -eu
umask 022
version=$2
architecture=$(dpkg --print-architecture)
package=$(dirname "$1")/understudy_${version}_$architecture.deb
root=$1/debian/understudy

mv "$root/usr/share/doc/understudy/LICENSE" "$root/usr/share/doc/understudy/copyright"
ln -s copyright "$root/usr/share/doc/understudy/LICENSE"
gzip -9n "$root/usr/share/man/man1/understudy.1"
# The symbol table stays: inline hooks and fault reports find functions by it.
strip --strip-debug "$root/usr/bin/understudy" "$root/usr/lib/libunderstudy.a"

mkdir "$root/DEBIAN"
echo 'Source: understudy' >"$1/debian/control"
libraries=$(cd "$1" && dpkg-shlibdeps -O debian/understudy/usr/bin/understudy)
# These two are loaded at first use, so the program's headers do not name them.
for name in libcapstone.so libedit.so; do
    owner=$(dpkg-query -S "*/$(basename "$(realpath "$(cc -print-file-name=$name)")")")
    libraries="$libraries, ${owner%%:*}"
done
cat >"$root/DEBIAN/control" <<CONTROL
Package: understudy
Version: $version
Architecture: $architecture
Maintainer: The Understudy authors
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, tcc, libc6-dev
Suggests: $(grep -E -- '-dev$|^pkg-config$' .ci/packages/build | grep -v -e libc6 -e libedit | paste -sd, | sed 's/,/, /g')
Section: devel
Priority: optional
Description: Android's component launch machinery on a Linux host
 Reads real APKs, resolves and fuzzes intents, and launches components as
 Android does, with every step open to plugins written in C. The suggested
 packages are those that a program needs to embed the static library.
CONTROL
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package" >/dev/null
echo "$package"
