#!/bin/sh
# Builds a Debian package in the current build folder, or in $DEB_FOLDER; `make deb` runs this.
#   make-deb.sh SOURCE_FOLDER VERSION CORE_FOLDER VALGRIND_VERSION
set -eu
source=$1 version=$2 core=$3 built_for=$4
fail() {
   echo "make deb: $*" >&2
   exit 1
}

command -v dpkg-shlibdeps >/dev/null || fail "dpkg-shlibdeps is missing: install dpkg-dev"
dpkg-query --search "$core/vgpreload_core-amd64-linux.so" >/dev/null 2>&1 ||
   fail "the Valgrind in $core is not from a Debian package, so no package can depend on it"
valgrind_version=$(dpkg-query --show --showformat='${Version}' valgrind)
case ${valgrind_version#*:} in
"$built_for"*) ;;
*) fail "built for Valgrind $built_for, but $valgrind_version is installed: configure and rebuild" ;;
esac

umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/taintcheck
${MAKE:-make} -s install DESTDIR="$root" prefix=/usr bindir=/usr/bin libexecdir=/usr/libexec \
   includedir=/usr/include datarootdir=/usr/share linkdir="$core" >/dev/null
gzip -9n "$root/usr/share/man/man1/taintcheck.1"
mkdir -p "$root/DEBIAN" "$root/usr/share/doc/taintcheck"
cp "$source/COPYING" "$root/usr/share/doc/taintcheck/copyright"

# dpkg-shlibdeps wants to be in a source package. The preload uses whatever the program has loaded.
echo "Source: taintcheck" >"$work/debian/control"
libraries=$(cd "$work" && find "$root/usr/libexec/taintcheck" -type f ! -name '*.so' \
   -exec dpkg-shlibdeps -O {} +)
libraries=${libraries#shlibs:Depends=}

cat >"$root/DEBIAN/control" <<END
Package: taintcheck
Version: $version
Architecture: amd64
Section: devel
Priority: optional
Maintainer: ${DEBFULLNAME:-The taintcheck authors} <${DEBEMAIL:-$(id -un)@localhost}>
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: valgrind (= $valgrind_version)${libraries:+, $libraries}
Description: Valgrind tool that finds illegal memory accesses
 Gives each heap block, local and global a mark, gives the same mark to the
 pointers to it, and reports an access whose pointer and memory disagree.
END
dpkg-deb --root-owner-group --build "$root" "${DEB_FOLDER:-.}/taintcheck_${version}_amd64.deb"
