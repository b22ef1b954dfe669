#!/bin/sh
# Valgrind takes a tool and the core's files from one folder, so an installation has links both ways:
# in our folder to the core's files, for the launcher; in Valgrind's to ours, for `valgrind --tool=`.
#   links.sh add|remove DESTDIR OUR_FOLDER CORE_FOLDER VALGRIND_PC LINK_FOLDER
# LINK_FOLDER is where the second kind go: CORE_FOLDER, or empty for none.
set -eu
action=$1 destdir=$2 ours=$3 core=$4 pc_file=$5 link_folder=$6
tool=taintcheck-amd64-linux
preload=vgpreload_taintcheck-amd64-linux.so
version=taintcheck-valgrind.pc

add() {
   ln -sf "$core"/vgpreload_core-amd64-linux.so "$core"/default.supp "$core"/getoff-amd64-linux \
      "$core"/64bit-*.xml "$core"/amd64-*.xml "$destdir$ours/"
   ln -sf "$pc_file" "$destdir$ours/$version"

   [ "$link_folder" ] || return 0
   [ -z "$destdir" ] || mkdir -p "$destdir$link_folder"
   if [ -w "$destdir$link_folder" ]; then
      ln -sf "$ours/$tool" "$ours/$preload" "$ours/$version" "$destdir$link_folder/"
      echo "Linked into $destdir$link_folder: 'valgrind --tool=taintcheck' works too."
   else
      echo "$link_folder is not writable: run 'taintcheck', not 'valgrind --tool=taintcheck'."
   fi
}

remove() {
   for name in $tool $preload $version; do
      link=$destdir$link_folder/$name
      # A later installation under another prefix may own the link by now.
      if [ "$link_folder" ] && [ "$(readlink "$link")" = "$ours/$name" ]; then
         rm "$link"
      fi
   done
   [ -d "$destdir$ours" ] || return 0
   for link in "$destdir$ours"/*; do
      case $(readlink "$link") in "$core"/* | "$pc_file") rm "$link" ;; esac
   done
   rmdir --ignore-fail-on-non-empty "$destdir$ours"
}

case $action in
add) add ;;
remove) remove ;;
*) echo "links.sh: add or remove, not $action" >&2 && exit 2 ;;
esac
