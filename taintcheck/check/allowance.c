/* Goes through the table of allowances, counts their uses, and switches them off by name. */
#include "check/allowance.h"

#include "base/options.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"

#define MOST_ALLOWANCES 64

static const Allowance *allowances;
static UInt allowance_count;
static Bool is_off[MOST_ALLOWANCES];
static ULong uses[MOST_ALLOWANCES];

static void parse_name(const Flag *flag, const HChar *argument, const HChar *text) {
   for (UInt row = 0; row < allowance_count; row++)
      if (VG_(strcmp)(allowances[row].name, text) == 0) {
         is_off[row] = True;
         return;
      }
   VG_(fmsg_bad_option)
   (argument, "%s takes one of the names that --stats=yes lists.\n", flag->name);
}

void allowances_use(const Allowance *table, UInt count) {
   static const Flag flag = {"--disable-allowance",
                             "<name>",
                             parse_name,
                             NULL,
                             "report what this allowance would let pass; repeatable",
                             FLAG_IS_FOR_DEBUGGING};
   tl_assert(count <= MOST_ALLOWANCES);
   allowances = table;
   allowance_count = count;
   options_add(&flag, 1);
}

static Bool try_row(UInt row, Access *access) {
   if (is_off[row] || !allowances[row].applies(access))
      return False;
   uses[row]++;
   if (allowances[row].learn)
      allowances[row].learn(access);
   return True;
}

const Allowance *use_next_allowance(const Allowance *previous, UInt occasion, Access *access) {
   for (UInt row = previous ? previous - allowances + 1 : 0; row < allowance_count; row++)
      if ((allowances[row].occasions & occasion) && try_row(row, access))
         return &allowances[row];
   return NULL;
}

Bool is_allowed(AllowanceRule *rule, Access *access) {
   for (UInt row = 0; row < allowance_count; row++)
      if (allowances[row].applies == rule)
         return try_row(row, access);
   VG_(tool_panic)("a rule has no row in the table of allowances");
}

void allowances_print_counts(void) {
   for (UInt row = 0; row < allowance_count; row++)
      VG_(dmsg)
   ("taintcheck: %'15llu allowed as %s: %s\n", uses[row], allowances[row].name,
    allowances[row].reason);
}
