/* Lists the operators that preload/allocator.c replaces, with the arguments of each. */
#include "services/operator_names.h"

#include "report/text.h"

#define ALIGNED "St11align_val_t"
#define NOTHROW "RKSt9nothrow_t"

/* clang-format off */
#define FORMS(new, delete, is_array)                                                               \
   {new,                    True,  is_array, False, False},                                        \
   {new NOTHROW,            True,  is_array, False, False},                                        \
   {new ALIGNED,            True,  is_array, False, True},                                         \
   {new ALIGNED NOTHROW,    True,  is_array, False, True},                                         \
   {delete,                 False, is_array, False, False},                                        \
   {delete NOTHROW,         False, is_array, False, False},                                        \
   {delete ALIGNED,         False, is_array, False, True},                                         \
   {delete ALIGNED NOTHROW, False, is_array, False, True},                                         \
   {delete "m",             False, is_array, True,  False},                                        \
   {delete "m" ALIGNED,     False, is_array, True,  True}
/* clang-format on */

const Operator replaced_operators[] = {
   FORMS("_Znwm", "_ZdlPv", False), FORMS("_Znam", "_ZdaPv", True), {0}};

const Operator *operator_named(const HChar *symbol) {
   if (!text_after(symbol, "_Zn") && !text_after(symbol, "_Zd"))
      return NULL;
   for (const Operator *form = replaced_operators; form->name; form++) {
      const HChar *rest = text_after(symbol, form->name);
      if (rest && (!*rest || *rest == '@'))
         return form;
   }
   return NULL;
}
