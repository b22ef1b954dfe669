/* Speeds up the loading of an object. The core compares each of its symbols with every replacement.
   This hides the symbols that none can match, by telling the core that they are not code. */
#include "core/private.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_xarray.h"

CORE_VARIABLE(XArray *, VG_(clo_req_tsyms));
CORE_WRAPPED(void, VG_(DebugInfo_syms_getidx),
             (const DebugInfo *info, Int index, void *addresses, UInt *size, const HChar **name,
              const HChar ***aliases, Bool *is_code, Bool *is_ifunc, Bool *is_global));

/* The core reads an object's replacements before it matches them, so these are complete by then. */
static Bool is_hash_replaced[1 << 14];
static Bool has_patterns;

/* Leaves out a symbol's version, as in `memcpy@GLIBC_2.14`. */
static Bool *flag_for(const HChar *name) {
   enum { LONGEST_HASHED = 16 };
   UInt hash = 0;
   for (UInt index = 0; index < LONGEST_HASHED && name[index] && name[index] != '@'; index++)
      hash = hash * 31 + name[index];
   return &is_hash_replaced[hash % sizeof is_hash_replaced];
}

/* A replacement is `_vgr` or `_vgw`, five digits, `ZU_`, an object's name, `_`, and the function.
   With `ZZ_` the function is a pattern. */
static Bool may_matter(const HChar *name) {
   enum { ENCODING_AT = sizeof "_vgr00000" - 1 };
   if (name[0] != '_' || name[1] != 'v' || name[2] != 'g')
      return *flag_for(name);
   if ((name[3] != 'r' && name[3] != 'w') || VG_(strlen)(name) <= ENCODING_AT)
      return True;
   const HChar *function = VG_(strncmp)(name + ENCODING_AT, "ZU_", 3) == 0
                              ? VG_(strchr)(name + ENCODING_AT + 3, '_')
                              : NULL;
   if (function)
      *flag_for(function + 1) = True;
   has_patterns |= !function;
   return True;
}

void WRAP(VG_(DebugInfo_syms_getidx))(const DebugInfo *info, Int index, void *addresses, UInt *size,
                                      const HChar **name, const HChar ***aliases, Bool *is_code,
                                      Bool *is_ifunc, Bool *is_global) {
   REAL(VG_(DebugInfo_syms_getidx))
   (info, index, addresses, size, name, aliases, is_code, is_ifunc, is_global);
   if (!name || !aliases || !is_code || !*is_code)
      return;
   Bool matters = may_matter(*name);
   for (const HChar **alias = *aliases; alias && *alias; alias++)
      matters |= may_matter(*alias);
   /* The core has replacements of its own for the dynamic linker. */
   const HChar *soname = VG_(DebugInfo_get_soname)(info);
   *is_code = matters || has_patterns || VG_(sizeXA)(VG_(clo_req_tsyms)) ||
              (soname && soname[0] == 'l' && soname[1] == 'd');
}
