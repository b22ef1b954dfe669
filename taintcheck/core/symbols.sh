#!/bin/sh
# Lists what this folder takes from the private side of Valgrind's core.
#   symbols.sh wraps CFLAGS...           prints the linker's --wrap options
#   symbols.sh check LIBDIR CFLAGS...    fails, naming each symbol or string that the core lacks
set -eu
here=$(dirname "$0")

# Prints "wrap NAME", "call NAME" or "text STRING", after version tests have been applied.
declared() {
   for source in "$here"/*.[ch]; do
      ${CC:-cc} -E -P -w -x c -I"$here/.." -DLIST_CORE_SYMBOLS -DVGA_amd64=1 -DVGO_linux=1 \
         -DVGP_amd64_linux=1 -DVGPV_amd64_linux_vanilla=1 "$@" "$source"
   done | grep -oE '@(wrap|call) +[A-Za-z0-9_]+|@text +"[^"]*"' | tr -d '@"' | sort -u
}

mode=$1
shift
if [ "$mode" = wraps ]; then
   declared "$@" | sed -n 's/^wrap */--wrap=/p'
   exit
fi

libdir=$1
shift
core=$libdir/libcoregrind-amd64-linux.a
symbols=$(${NM:-nm} "$core" "$libdir/libvex-amd64-linux.a" 2>/dev/null)
problems=$(declared "$@" | while read -r use name; do
   if [ "$use" = text ]; then
      grep -qaF -- "${name%\\n}" "$core" || printf 'it never prints %s.\n' "$name"
   elif ! echo "$symbols" | grep -q " [BCDRT] $name\$"; then
      echo "it has no $name."
   elif [ "$use" = wrap ] && ! echo "$symbols" | grep -q " U $name\$"; then
      echo "it never calls $name from another file."
   fi
done)
printf '%s\n' "$problems"
[ -z "$problems" ]
