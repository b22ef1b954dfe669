/* taintcheck-layout: writes the table of objects/dwarf/table.h for one ELF file to standard output.
   With --fetch, the table has only one string: the path of the debug file with that build ID, or
   else why no server could be asked. */
#include <dwarf.h>
#include <elfutils/libdwelf.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "layout/containers.h"
#include "layout/line_header.h"
#include "layout/lines.h"
#include "layout/results.h"
#include "layout/search.h"
#include "layout/sections.h"
#include "layout/shared_code.h"
#include "layout/walk.h"

enum { STATUS_USAGE = 2 };

static const char *extra_folder;
static bool is_fetching;

static void walk_split_unit(Dwarf_CU *skeleton, Wanted wanted) {
   Dwarf_Die root = {0};
   output_note_split_unit();
   if (dwarf_cu_info(skeleton, NULL, NULL, NULL, &root, NULL, NULL, NULL) != 0 || !root.addr) {
      output_note_gap(DWARF_SPLIT_FILE_MISSING);
      return;
   }
   share_line_header(skeleton, root.cu);
   walk_unit(&root, wanted);
}

static void read_unit(Dwarf_CU *unit, uint8_t type, Dwarf_Die *root, Wanted wanted) {
   if (type == DW_UT_type)
      return;
   if (type < DW_UT_compile || type > DW_UT_split_compile || !root->addr) {
      output_note_damage();
      return;
   }
   if (type != DW_UT_partial)
      lines_read_unit(unit);
   if (!wanted.variables && !wanted.inlines)
      return;
   /* libdw takes a skeleton of DWARF 4 for a split unit if it has entries of its own. */
   if (type == DW_UT_split_compile)
      output_note_gap(DWARF_SPLIT_UNSUPPORTED);
   else if (type == DW_UT_skeleton)
      walk_split_unit(unit, wanted);
   else
      walk_unit(root, wanted);
}

static DwarfState state_of_shared_file(Dwarf *dwarf) {
   /* libdw looks up references to a supplementary file in the file that makes them. */
   if (debug_section(dwarf, "sup").next)
      return DWARF_SPLIT_UNSUPPORTED;
   return find_dwz_file(dwarf, extra_folder) ? DWARF_WHOLE : DWARF_SPLIT_FILE_MISSING;
}

static void read_dwarf(Dwarf *dwarf, Wanted wanted) {
   DwarfState shared = state_of_shared_file(dwarf);
   if (shared != DWARF_WHOLE) {
      output_note_gap(shared);
      wanted = (Wanted){0};
   }
   read_section_addresses(dwarf_getelf(dwarf));
   Dwarf_CU *unit = NULL;
   Dwarf_Die root;
   uint8_t type = 0;
   int status = 0;
   size_t count = 0;
   for (; (status = dwarf_get_units(dwarf, unit, &unit, NULL, &type, &root, NULL)) == 0; count++)
      read_unit(unit, type, &root, wanted);
   if (status < 0 || count == 0)
      output_note_damage();
   lines_finish();
   complete_declared_containers();
   drop_doubtful_ranges();
   set_result_excesses();
}

/* The tool starts us with every signal blocked. A user's interrupt should still end us, and a crash
   should leave no core file among the program's. */
static void detach_from_program(void) {
   sigset_t endings;
   sigemptyset(&endings);
   sigaddset(&endings, SIGINT);
   sigaddset(&endings, SIGTERM);
   sigprocmask(SIG_UNBLOCK, &endings, NULL);
   struct rlimit none = {0, 0};
   setrlimit(RLIMIT_CORE, &none);
}

static Wanted parse_options(int argc, char **argv) {
   static const struct option options[] = {{"no-variables", no_argument, NULL, 'v'},
                                           {"no-inlines", no_argument, NULL, 'i'},
                                           {"types", no_argument, NULL, 't'},
                                           {"all-types", no_argument, NULL, 'a'},
                                           {"debug-path", required_argument, NULL, 'p'},
                                           {"fetch", no_argument, NULL, 'f'},
                                           {0}};
   Wanted wanted = {.variables = true, .inlines = true};
   int option = 0;
   while ((option = getopt_long(argc, argv, "", options, NULL)) != -1 && option != '?') {
      wanted.variables &= option != 'v';
      wanted.inlines &= option != 'i';
      wanted.types |= option == 't' || option == 'a';
      wanted.all_types |= option == 'a';
      extra_folder = option == 'p' ? optarg : extra_folder;
      is_fetching |= option == 'f';
   }
   if (option != -1 || optind != argc - 1 || isatty(STDOUT_FILENO))
      errx(STATUS_USAGE,
           "usage: taintcheck-layout [--no-variables] [--no-inlines] [--types|--all-types] "
           "[--debug-path FOLDER] FILE >TABLE\n       taintcheck-layout --fetch BUILD-ID >TABLE");
   return wanted;
}

/* That a server lacks a file is no failure. */
static void fetch(const char *build_id) {
   const char *path = fetch_from_servers(build_id, 0);
   if (path || errno == ENOENT) {
      output_string(path);
      return;
   }
   output_string(errno == ELIBACC ? "libdebuginfod is not installed" : strerror(errno));
   output_note_gap(DWARF_SPLIT_FILE_MISSING);
}

static void read_file(const char *path, Wanted wanted) {
   int file = open(path, O_RDONLY);
   if (file < 0)
      err(EXIT_FAILURE, "%s", path);
   Dwarf *dwarf = dwarf_begin(file, DWARF_C_READ);
   if (dwarf)
      read_dwarf(dwarf, wanted);
   else
      output_note_damage();
}

int main(int argc, char **argv) {
   Wanted wanted = parse_options(argc, argv);
   detach_from_program();
   if (is_fetching)
      fetch(argv[optind]);
   else
      read_file(argv[optind], wanted);
   if (!output_write(stdout))
      err(EXIT_FAILURE, "cannot write the table");
   return EXIT_SUCCESS;
}
