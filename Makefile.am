# The part.am files that are included at the end add to the variables below.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes
PLATFORM = -DVGA_amd64=1 -DVGO_linux=1 -DVGP_amd64_linux=1 -DVGPV_amd64_linux_vanilla=1
AM_CPPFLAGS = -I$(srcdir)/taintcheck $(VALGRIND_CFLAGS:-I%=-isystem %) $(PLATFORM)
AM_CFLAGS = -std=gnu11 $(WARNINGS) $(CONFIGURED_CFLAGS)
AUTOMAKE_OPTIONS = -Wno-portability
AM_MAKEFLAGS = --no-print-directory

# Neither the tool nor the preload has a C library. These come after the user's CFLAGS, so that a
# distribution's hardening flags cannot bring one in.
FREESTANDING = -O2 -fno-stack-protector -fno-builtin -fno-strict-aliasing -fno-lto \
   -U_FORTIFY_SOURCE -fcf-protection=none

# Merging two words into a vector load stalls on the single stores that have just written them.
SCALAR = -fno-tree-slp-vectorize

tooldir = $(pkglibexecdir)
tool_PROGRAMS = taintcheck-amd64-linux vgpreload_taintcheck-amd64-linux.so taintcheck-layout
check_PROGRAMS =
EXTRA_DIST = autogen.sh quickstart docs perf taintcheck tests
CLEANFILES = docs/example

docs/example: docs/example.c
	$(AM_V_CC)$(MKDIR_P) docs && $(CC) -g -O0 -o $@ $(srcdir)/docs/example.c

# Folders are distributed whole, so what was built in them must be taken out.
dist-hook:
	chmod -R u+w "$(distdir)"
	rm -f "$(distdir)/docs/example" "$(distdir)"/tests/unit/*_test
	find "$(distdir)" \( -name '*.[od]' -o -name .deps -o -name .dirstamp -o -name __pycache__ \) \
	   -prune -exec rm -r {} +

include taintcheck/part.am
include taintcheck/suite/part.am
include taintcheck/install/part.am
include tests/part.am
include tests/unit/part.am
include tests/hunt/part.am
