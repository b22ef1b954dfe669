/* Code counts as optimised unless its compiler is known to say when it is not. */
#include "layout/compilation.h"

#include <dwarf.h>
#include <stdlib.h>
#include <string.h>

/* Newer than some libdw headers. */
enum { LANGUAGE_C17 = 0x2c, LANGUAGE_C23 = 0x3e };
enum { LANGUAGE_CXX17 = 0x2a, LANGUAGE_CXX20 = 0x2b, LANGUAGE_CXX23 = 0x3a };

static bool starts_with(const char *text, const char *prefix) {
   return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const char *last_switch(const char *producer, const char *prefix) {
   const char *last = NULL;
   for (const char *next = strstr(producer, prefix); next; next = strstr(next + 1, prefix))
      last = next;
   return last;
}

static uint32_t protector_flags(const char *producer) {
   static const char name[] = " -fstack-protector";
   const char *last = last_switch(producer, name);
   if (!last)
      return 0;
   return FUNCTION_PROTECTED | (last[strlen(name)] == '-' ? 0 : FUNCTION_PROTECTED_WEAKLY);
}

static bool keeps_tails(const char *producer, const char *level) {
   return level && (!level[3] || strchr(" 1g", level[3])) && !strstr(producer, " -fcrossjumping") &&
          !strstr(producer, " -ftree-tail-merge");
}

/* GCC lists its switches after its version, unless it was told not to. */
static uint32_t gcc_flags(const char *producer) {
   const char *level = last_switch(producer, " -O");
   bool is_unoptimised = level ? starts_with(level, " -O0") : strstr(producer, " -") != NULL;
   if (!is_unoptimised)
      return FUNCTION_BY_GCC | FUNCTION_OPTIMISED |
             (keeps_tails(producer, level) ? FUNCTION_KEEPS_TAILS : 0);
   bool may_omit =
      strstr(producer, " -fomit-frame-pointer") || strstr(producer, " -momit-leaf-frame-pointer");
   return FUNCTION_BY_GCC | protector_flags(producer) |
          (may_omit ? 0 : FUNCTION_KEEPS_FRAME_POINTER);
}

static long clang_version(const char *producer) {
   static const char key[] = "clang version";
   const char *found = producer ? strstr(producer, key) : NULL;
   return found ? strtol(found + strlen(key), NULL, 10) : 0;
}

static uint32_t producer_flags(const char *producer, Dwarf_Half version) {
   /* GNAT omits the padding of objects and elements, so a variable may reach up to the next. */
   if (producer && starts_with(producer, "GNU Ada"))
      return FUNCTION_BY_GCC | FUNCTION_OPTIMISED;
   if (producer && starts_with(producer, "GNU ") && !starts_with(producer, "GNU AS"))
      return gcc_flags(producer);
   /* Clang flags each optimised function from DWARF 4 on. rustc never does. */
   if (producer && strstr(producer, "clang version"))
      return FUNCTION_BY_CLANG | (version < 4 ? FUNCTION_OPTIMISED : 0) |
             (clang_version(producer) < 16 ? FUNCTION_BY_EARLY_CLANG : 0);
   return FUNCTION_OPTIMISED;
}

static bool is_c(int language) {
   return language == DW_LANG_C89 || language == DW_LANG_C || language == DW_LANG_C99 ||
          language == DW_LANG_C11 || language == LANGUAGE_C17 || language == LANGUAGE_C23;
}

static bool is_cxx(int language) {
   return language == DW_LANG_C_plus_plus || language == DW_LANG_C_plus_plus_03 ||
          language == DW_LANG_C_plus_plus_11 || language == DW_LANG_C_plus_plus_14 ||
          language == LANGUAGE_CXX17 || language == LANGUAGE_CXX20 || language == LANGUAGE_CXX23;
}

Origin origin_of_unit(Dwarf_Die *unit) {
   Dwarf_Attribute attribute;
   Dwarf_Half version = 0;
   dwarf_cu_info(unit->cu, &version, NULL, NULL, NULL, NULL, NULL, NULL);
   const char *producer = dwarf_formstring(dwarf_attr_integrate(unit, DW_AT_producer, &attribute));
   int language = dwarf_srclang(unit);
   return (Origin){producer_flags(producer, version) | (is_c(language) ? FUNCTION_IN_C : 0) |
                      (is_cxx(language) ? FUNCTION_IN_CXX : 0),
                   language, !is_c(language) && clang_version(producer) >= 15};
}

/* After link-time optimisation the code lies in an artificial unit with the switches of the link,
   and refers to the unit of its source, which has those of the compilation. */
static Origin with_source_unit(Dwarf_Die *function, Origin unit) {
   Dwarf_Attribute attribute;
   Dwarf_Die root;
   if (!dwarf_attr_integrate(function, DW_AT_name, &attribute) || attribute.cu == function->cu ||
       !dwarf_hasattr(function, DW_AT_abstract_origin) ||
       !dwarf_cu_die(attribute.cu, &root, NULL, NULL, NULL, NULL, NULL, NULL) ||
       !dwarf_hasattr(&root, DW_AT_producer))
      return unit;
   Origin source = origin_of_unit(&root);
   source.flags |= unit.flags & FUNCTION_OPTIMISED;
   source.flags &= unit.flags | ~FUNCTION_KEEPS_TAILS;
   return source;
}

Origin origin_of_function(Dwarf_Die *function, Origin unit) {
   Origin origin = with_source_unit(function, unit);
   if ((origin.flags & FUNCTION_BY_CLANG) && (dwarf_hasattr(function, DW_AT_call_all_calls) ||
                                              dwarf_hasattr(function, DW_AT_GNU_all_call_sites)))
      origin.flags |= FUNCTION_OPTIMISED;
   return origin;
}
