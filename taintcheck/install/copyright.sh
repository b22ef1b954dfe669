#!/bin/sh
# Prints the copyright file of a binary package. The tool has Valgrind's core linked in, whose licence
# differs between releases, so that is read from the headers that the tool was built with.
#   copyright.sh VALGRIND_VERSION VALGRIND_HEADERS
set -eu
valgrind=$1 header=$2/pub_tool_basics.h
gpl=$(sed -n 's/.*either version \([0-9]\) of the.*/\1/p' "$header")
if [ -z "$gpl" ]; then
   echo "copyright.sh: $header names no version of the GNU GPL" >&2
   exit 1
fi

cat <<END
taintcheck

Copyright (C) 2026 The taintcheck authors

Its source is free software under the GNU GPL, version 2 or later, and comes
with no warranty. For the terms, see /usr/share/common-licenses/GPL-2.

The file taintcheck-amd64-linux is statically linked with the core and the VEX
library of Valgrind $valgrind, which is under the GNU GPL,
version $gpl or later. So that file as a whole is under version $gpl or later.
For the terms, see /usr/share/common-licenses/GPL-$gpl.

Valgrind is Copyright (C) Julian Seward, OpenWorks LLP and others, whom
/usr/share/doc/valgrind/copyright lists. The Built-Using field of this package
names its source.
END
