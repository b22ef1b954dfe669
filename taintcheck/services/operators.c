/* Decides which operators new and delete are replaced. A program's own operators must run, and so
   must the library's, which forward to them. They get their memory from malloc in the end, so it is
   still checked. An allocator library that brings both malloc and the operators is replaced
   whole. */
#include "services/operators.h"

#include "core/redirection.h"
#include "objects/object.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"

static Bool has_foreign_operators;
static Bool must_run_operators;

static Bool starts_with(const HChar *text, const HChar *prefix) {
   return VG_(strncmp)(text, prefix, VG_(strlen)(prefix)) == 0;
}

static Bool defines_operators(Object *object) {
   static const HChar *const names[] = {"_Znwm",  "_Znam",   "_ZdlPv",
                                        "_ZdaPv", "_ZdlPvm", "_ZnwmSt11align_val_t"};
   for (UInt index = 0; index < sizeof names / sizeof *names; index++)
      if (object_exports(object, names[index]))
         return True;
   return False;
}

static void inspect(Object *object) {
   if (object->is_runtime || starts_with(object->soname, "libstdc++") ||
       starts_with(object->soname, "libc++") || !defines_operators(object))
      return;
   has_foreign_operators = True;
   must_run_operators |= !object_exports(object, "malloc");
}

void operators_init(void) { objects_on_load(inspect); }

Bool operators_are_standard(void) { return !has_foreign_operators; }

static Bool is_operator(Addr function) {
   const HChar *name = NULL;
   return VG_(get_fnname_no_cxx_demangle)(VG_(current_DiEpoch)(), function, &name, NULL) &&
          (starts_with(name, "_Zn") || starts_with(name, "_Zd"));
}

Bool on_redirection(Addr original, Addr replacement) {
   if (LIKELY(!must_run_operators) || !is_operator(replacement))
      return True;
   /* An allocator library's operators would use a heap that our free knows nothing of. */
   Object *object = object_at(original);
   return object && object_exports(object, "malloc");
}
