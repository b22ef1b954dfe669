/* Finds a stack by its number. The core would search all its stacks, which makes a leak search
   quadratic, so each stack is noted here when its number is asked for. */
#include "core/stacks.h"

#include "pub_tool_mallocfree.h"

CORE_WRAPPED(UInt, VG_(get_ECU_from_ExeContext), (const ExeContext *stack));

/* The core numbers stacks in steps of this. */
#define STEP 4

static XArray *stacks;

UInt WRAP(VG_(get_ECU_from_ExeContext))(const ExeContext *stack) {
   static const ExeContext *const none = NULL;
   UInt number = REAL(VG_(get_ECU_from_ExeContext))(stack);
   if (!stacks)
      stacks = VG_(newXA)(VG_(malloc), "taintcheck.stacks", VG_(free), sizeof(ExeContext *));
   while (VG_(sizeXA)(stacks) <= number / STEP)
      VG_(addToXA)(stacks, &none);
   *(const ExeContext **)VG_(indexXA)(stacks, number / STEP) = stack;
   return number;
}

ExeContext *stack_by_number(UInt unique_number) {
   Bool is_known = stacks && unique_number / STEP < VG_(sizeXA)(stacks);
   return is_known ? *(ExeContext **)VG_(indexXA)(stacks, unique_number / STEP) : NULL;
}

UInt shortened_stack(UInt unique_number, UInt depth) {
   ExeContext *stack = stack_by_number(unique_number);
   if (!stack || (UInt)VG_(get_ExeContext_n_ips)(stack) <= depth)
      return unique_number;
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   return VG_(get_ECU_from_ExeContext)(VG_(make_ExeContext_from_StackTrace)(ips, depth));
}
