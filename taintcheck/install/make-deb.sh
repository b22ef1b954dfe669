#!/bin/sh
# Builds a Debian package in the current build folder, or in $DEB_FOLDER; `make deb` runs this.
#   make-deb.sh SOURCE_FOLDER VERSION CORE_FOLDER VALGRIND_VERSION VALGRIND_HEADERS
set -eu
source=$1 version=$2 core=$3 built_for=$4 headers=$5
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
own=$root/usr/libexec/taintcheck docs=$root/usr/share/doc/taintcheck
mkdir -p "$root/DEBIAN" "$docs" "$root/usr/share/lintian/overrides"
maintainer="${DEBFULLNAME:-The taintcheck authors} <${DEBEMAIL:-taintcheck@packages.invalid}>"

strip --remove-section=.comment "$own/taintcheck-layout" "$own/taintcheck-suite"
cat >"$root/usr/share/lintian/overrides/taintcheck" <<END
# Like each of Valgrind's tools, it has the core linked in and uses no C library.
taintcheck: statically-linked-binary [usr/libexec/taintcheck/taintcheck-amd64-linux]
# It uses whichever C library the checked program has loaded.
taintcheck: shared-library-lacks-prerequisites [usr/libexec/taintcheck/vgpreload_*]
# Valgrind finds replacements and names frames by these symbols.
taintcheck: unstripped-binary-or-object [usr/libexec/taintcheck/*-amd64-linux*]
END

# Debian's policy wants a link within /usr to be relative.
find "$root" -type l | while read -r link; do
   folder=$(dirname "${link#"$root"}")
   ln -sfn "$(realpath --no-symlinks -m --relative-to="$folder" "$(readlink "$link")")" "$link"
done

sh "$source/taintcheck/install/copyright.sh" "$built_for" "$headers" >"$docs/copyright"
gzip -9n >"$docs/changelog.gz" <<END
taintcheck ($version) unstable; urgency=medium

  * Built for Valgrind $built_for.

 -- $maintainer  $(LC_ALL=C date -Ru ${SOURCE_DATE_EPOCH:+-d "@$SOURCE_DATE_EPOCH"})
END

# dpkg-shlibdeps wants to be in a source package. The preload uses whatever the program has loaded.
echo "Source: taintcheck" >"$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O "$own/taintcheck-layout" "$own/taintcheck-suite")
libraries=${libraries#shlibs:Depends=}

cat >"$root/DEBIAN/control" <<END
Package: taintcheck
Version: $version
Architecture: amd64
Section: devel
Priority: optional
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: valgrind (= $valgrind_version)${libraries:+, $libraries}
Built-Using: $(dpkg-query --show --showformat='${source:Package} (= ${source:Version})' valgrind)
Description: Valgrind tool that finds illegal memory accesses
 Gives each heap block, local and global a mark, gives the same mark to the
 pointers to it, and reports an access whose pointer and memory disagree.
END
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "${DEB_FOLDER:-.}/taintcheck_${version}_amd64.deb"
