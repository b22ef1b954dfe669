AC_INIT([taintcheck], [0.1.0])
AC_CONFIG_SRCDIR([taintcheck/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CANONICAL_HOST
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall tar-ustar])
AM_SILENT_RULES([yes])

AS_CASE([$host],
   [x86_64-*linux-gnu], [],
   [AC_MSG_ERROR([taintcheck runs on amd64 Linux with glibc only; this platform is $host])])

AC_PROG_CC
AC_PROG_LN_S
AC_PROG_SED
AC_CHECK_TOOL([NM], [nm])
m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([pkg-config's macros are missing: install pkg-config])])
PKG_CHECK_MODULES([VALGRIND], [valgrind >= 3.19], [],
   [AC_MSG_ERROR([Valgrind 3.19 or later, with its headers and valgrind.pc, is needed])])
PKG_CHECK_MODULES([LIBDW], [libdw libelf], [],
   [AC_MSG_ERROR([libdw is needed (Debian: libdw-dev)])])
PKG_CHECK_MODULES([SUITE], [expat jansson >= 2.11 libelf], [],
   [AC_MSG_ERROR([expat and Jansson are needed (Debian: libexpat1-dev, libjansson-dev)])])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

PKG_CHECK_VAR([VALGRIND_PLATFORM], [valgrind], [platform])
PKG_CHECK_VAR([VALGRIND_PREFIX], [valgrind], [prefix])
PKG_CHECK_VAR([VALGRIND_LIBDIR], [valgrind], [libdir])
PKG_CHECK_VAR([VALGRIND_LOAD_ADDRESS], [valgrind], [valt_load_address])
AS_IF([test "$VALGRIND_PLATFORM" != amd64-linux],
   [AC_MSG_ERROR([taintcheck needs a Valgrind built for amd64-linux; this one is for $VALGRIND_PLATFORM])])
AC_SUBST([VALGRIND_VERSION], [`$PKG_CONFIG --modversion valgrind`])
AC_DEFINE_UNQUOTED([BUILT_FOR_VALGRIND], ["$VALGRIND_VERSION"])
AC_SUBST([VALGRIND_PC], [`$PKG_CONFIG --variable=pcfiledir valgrind`/valgrind.pc])
AC_PATH_PROG([VALGRIND], [valgrind], [], [$VALGRIND_PREFIX/bin$PATH_SEPARATOR$PATH])
AS_IF([test -z "$VALGRIND"], [AC_MSG_ERROR([the valgrind command was not found])])

AC_ARG_VAR([VALGRIND_TOOLDIR], [the folder where Valgrind keeps its tools])
AC_MSG_CHECKING([for Valgrind's tool folder])
for folder in "$VALGRIND_PREFIX/libexec/valgrind" "$VALGRIND_LIBDIR/valgrind"; do
   AS_IF([test -z "$VALGRIND_TOOLDIR" && test -f "$folder/vgpreload_core-amd64-linux.so"],
      [VALGRIND_TOOLDIR=$folder])
done
AS_IF([test -z "$VALGRIND_TOOLDIR"], [AC_MSG_ERROR([not found: set VALGRIND_TOOLDIR])])
AC_MSG_RESULT([$VALGRIND_TOOLDIR])

AC_ARG_ENABLE([valgrind-links],
   [AS_HELP_STRING([--disable-valgrind-links],
      [install nothing in Valgrind's own folder, even if it is writable])])
AS_IF([test "$enable_valgrind_links" != no], [linkdir=$VALGRIND_TOOLDIR], [linkdir=])
AC_SUBST([linkdir])

AC_MSG_CHECKING([that Valgrind's core has the private symbols we use])
AS_IF([problems=`NM="$NM" CC="$CC" sh "$srcdir/taintcheck/core/symbols.sh" check \
          "$VALGRIND_LIBDIR/valgrind" $VALGRIND_CFLAGS 2>&1`],
   [AC_MSG_RESULT([yes])],
   [AC_MSG_RESULT([no])
    AC_MSG_ERROR([taintcheck does not fit Valgrind $VALGRIND_VERSION: $problems])])

# Moved ahead of each program's own flags, which must win.
AC_SUBST([CONFIGURED_CFLAGS], [$CFLAGS])
CFLAGS=

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
