/* Tells the user how precisely locals and globals were checked, and which build flag would do
   better. */
#include "report/precision.h"

#include "base/options.h"
#include "objects/dwarf/variables.h"

#include "pub_tool_libcprint.h"
#include "pub_tool_options.h"

static void print_for_locals(Object *program) {
   FunctionCounts counts = function_counts(program);
   if (!options.check_stack)
      VG_(umsg)("Locals were not checked (--check-stack=no).\n");
   else if (!counts.unoptimised && !counts.optimised)
      VG_(umsg)("Locals were checked per frame. Build with -g to check each variable.\n");
   else if (!counts.optimised)
      VG_(umsg)("Locals were checked per variable.\n");
   else if (!counts.unoptimised)
      VG_(umsg)("Locals were checked by merged slots. Build with -O0 for exact bounds.\n");
   else
      (void)VG_(umsg)("Locals were checked per variable in %u functions, and by merged slots in "
                      "%u. Build with -O0 for exact bounds.\n",
                      counts.unoptimised, counts.optimised);
}

void print_precision(void) {
   Object *program = main_object();
   if (VG_(clo_verbosity) == 0 || VG_(clo_xml) || !program ||
       (program->is_static && !program->libc))
      return;
   print_for_locals(program);
   if (!options.check_globals)
      VG_(umsg)("Globals were not checked (--check-globals=no).\n");
   else if (!program->has_symtab)
      VG_(umsg)("Only exported globals were checked. Do not strip the program to check all.\n");
}
