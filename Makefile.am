# Each folder lists its own sources in a part.am, by adding to the variables below.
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
tool_PROGRAMS = taintcheck-amd64-linux vgpreload_taintcheck-amd64-linux.so
check_PROGRAMS =
EXTRA_DIST = autogen.sh quickstart docs perf taintcheck/core/symbols.sh taintcheck/preload/versions.map \
   $(wildcard $(srcdir)/taintcheck/*/*.h)
CLEANFILES = core-wraps docs/example

taintcheck_amd64_linux_SOURCES =
taintcheck_amd64_linux_CFLAGS = $(AM_CFLAGS) $(FREESTANDING) -fno-pie $(SCALAR)
taintcheck_amd64_linux_LINK = $(CC) -o $@ -static -no-pie -nodefaultlibs -nostartfiles \
   -u _start -Wl,--build-id=none,-Ttext-segment=$(VALGRIND_LOAD_ADDRESS),@core-wraps
taintcheck_amd64_linux_LDADD = $(VALGRIND_LIBS) -lgcc-sup-amd64-linux
taintcheck_amd64_linux_DEPENDENCIES = core-wraps

core-wraps: $(wildcard $(srcdir)/taintcheck/core/*.h)
	$(AM_V_GEN)CC="$(CC)" $(SHELL) $(srcdir)/taintcheck/core/symbols.sh wraps $(VALGRIND_CFLAGS) >$@

vgpreload_taintcheck_amd64_linux_so_SOURCES =
vgpreload_taintcheck_amd64_linux_so_CFLAGS = $(AM_CFLAGS) $(FREESTANDING) -g -fpic -fexceptions
vgpreload_taintcheck_amd64_linux_so_LINK = $(CC) -o $@ -shared -nodefaultlibs \
   -Wl,-z,interpose,-z,initfirst,--version-script=$(srcdir)/taintcheck/preload/versions.map

docs/example: docs/example.c
	$(AM_V_CC)$(MKDIR_P) docs && $(CC) -g -O0 -o $@ $(srcdir)/docs/example.c

# Folders are distributed whole, so what was built in them must be taken out.
dist-hook:
	chmod -R u+w "$(distdir)"
	rm -f "$(distdir)/docs/example"
	find "$(distdir)" \( -name '*.o' -o -name .deps -o -name .dirstamp -o -name __pycache__ \) \
	   -prune -exec rm -r {} +

include taintcheck/part.am
include taintcheck/strings/part.am
include taintcheck/objects/part.am
include taintcheck/debuginfo/part.am
include taintcheck/hardware/part.am
include taintcheck/members/part.am
include taintcheck/report/part.am
include taintcheck/leaks/part.am
include taintcheck/pools/part.am
include taintcheck/debugging/part.am
include taintcheck/install/part.am
include tests/part.am
include tests/hunt/part.am
