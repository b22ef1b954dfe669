#!/bin/sh
# Installs what is missing for some purposes: packages.sh build|check|lint|hunt|perf...
# It looks for the programs and libraries themselves, so they need not come from apt.
set -eu

# Purpose, Debian package, then how to tell that it is there. Linting the hunts takes "hunt".
needs() {
   cat <<'END'
build gcc               command gcc
build libc6-dev         header  stdio.h
build make              command make
build autoconf          command autoreconf
build automake          command automake
build pkg-config        command pkg-config
build valgrind          library valgrind
build libdw-dev         library libdw
build libexpat1-dev     library expat
build libjansson-dev    library jansson
check g++               command g++
check clang             command clang++
check libc++-dev        file    /usr/include/c++/v1
check libc++abi-dev     file    /usr/lib/x86_64-linux-gnu/libc++abi.so
check python3           command python3
check libcmocka-dev     library cmocka
check gdb               command gdb
check cmake             command ctest
check meson             command meson
check ninja-build       command ninja
check libxml2-utils     command xmllint
check binutils-gold     command ld.gold
check debuginfod        command debuginfod
check musl-tools        command musl-gcc
check dwz                command dwz
check squashfs-tools    command mksquashfs
check lld               command ld.lld
check mold              command mold
check lintian           debian  lintian
check gfortran          command gfortran
check locales           file    /usr/share/i18n/locales/C
check libtool           command libtoolize
check python3-dev       library python3
check chromium-driver   command chromedriver
check dpkg-dev          debian  dpkg-shlibdeps
lint  git               command git
lint  clang-format      command clang-format
lint  clang-tidy        command clang-tidy
lint  shellcheck        command shellcheck
lint  flake8            command flake8
lint  mypy              command mypy
hunt  duktape-dev       file    /usr/share/duktape/duktape.c
hunt  libboost-dev      file    /usr/include/boost/crc.hpp
hunt  libeigen3-dev     library eigen3
hunt  libfast-float-dev file    /usr/include/fast_float
hunt  libfmt-dev        library fmt
hunt  libgc-dev         header  gc.h
hunt  libglm-dev        file    /usr/include/glm
hunt  libqoi-dev        header  qoi.h
hunt  libsparsehash-dev file    /usr/include/sparsehash
hunt  libstb-dev        header  stb/stb_ds.h
hunt  libutfcpp-dev     file    /usr/include/utf8cpp
hunt  libxxhash-dev     header  xxhash.h
hunt  rapidjson-dev     file    /usr/include/rapidjson
hunt  robin-map-dev     file    /usr/include/tsl
perf  python3           command python3
perf  time              file    /usr/bin/time
perf  bzip2             command bzip2
perf  xz-utils          command xz
perf  sqlite3           command sqlite3
perf  lua5.4            command lua5.4
perf  perl              command perl
perf  g++               command g++
perf  duktape-dev       file    /usr/share/duktape/duktape.c
END
}

has() {
   case $1 in
   command) command -v "$2" ;;
   debian) ! command -v dpkg || command -v "$2" ;;
   file) test -e "$2" ;;
   header) echo "#include <$2>" | gcc -E - ;;
   library) pkg-config --exists "$2" ;;
   esac >/dev/null 2>&1
}

missing() {
   needs | while read -r purpose package kind name; do
      case " $* " in *" $purpose "*) has "$kind" "$name" || printf ' %s' "$package" ;; esac
   done
}

fail() {
   echo "$*" >&2
   exit 1
}

packages=$(missing "$@")
[ "$packages" ] || exit 0
has command apt-get || fail "Install these first (Debian's names for them):$packages"
as_root='env'
if [ "$(id -u)" != 0 ]; then
   has command sudo || fail "There is no sudo. As root, run: apt-get install$packages"
   as_root='sudo env'
fi

echo "Installing:$packages" >&2
$as_root apt-get update -qq >&2 || echo "Going on with the package lists that apt has." >&2
# shellcheck disable=SC2086 # one word for each package
$as_root DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $packages >&2 ||
   fail "apt-get could not install:$packages"
packages=$(missing "$@")
[ -z "$packages" ] || fail "Installed, but still not found through PATH and pkg-config:$packages"
