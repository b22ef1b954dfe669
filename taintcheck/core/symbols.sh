#!/bin/sh
# Lists the core's private symbols that the headers in this folder declare.
#   symbols.sh wraps CFLAGS...           prints the linker's --wrap options
#   symbols.sh check LIBDIR CFLAGS...    fails, naming each symbol that the core lacks
set -eu
here=$(dirname "$0")

# Prints "wrap NAME" or "call NAME", after version tests have been applied.
declared() {
   for header in "$here"/*.h; do
      echo "#include \"$header\""
   done | ${CC:-cc} -E -P -x c -I"$here/.." -DLIST_CORE_SYMBOLS -DVGA_amd64=1 -DVGO_linux=1 \
      -DVGP_amd64_linux=1 -DVGPV_amd64_linux_vanilla=1 "$@" - |
      grep -oE '@(wrap|call) +[A-Za-z0-9_]+' | tr -d @ | sort -u
}

mode=$1
shift
if [ "$mode" = wraps ]; then
   declared "$@" | sed -n 's/^wrap */--wrap=/p'
   exit
fi

libdir=$1
shift
symbols=$(${NM:-nm} "$libdir/libcoregrind-amd64-linux.a" "$libdir/libvex-amd64-linux.a" 2>/dev/null)
problems=$(declared "$@" | while read -r use name; do
   if ! echo "$symbols" | grep -q " [BCDRT] $name\$"; then
      echo "it has no $name."
   elif [ "$use" = wrap ] && ! echo "$symbols" | grep -q " U $name\$"; then
      echo "it never calls $name from another file."
   fi
done)
echo "$problems"
[ -z "$problems" ]
