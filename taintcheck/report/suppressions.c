/* Each error has one suppression kind, under the name that Memcheck gives it. */
#include "report/suppressions.h"

#include "report/error.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"

enum {
   ADDR1,
   ADDR2,
   ADDR4,
   ADDR8,
   ADDR16,
   ADDR32,
   FREE,
   PARAM,
   OVERLAP,
   JUMP,
   MEMPOOL,
   USER,
   UNMARKED,
   KIND_COUNT
};

static const HChar *const kind_names[KIND_COUNT] = {
   "Addr1", "Addr2",   "Addr4", "Addr8",   "Addr16", "Addr32",  "Free",
   "Param", "Overlap", "Jump",  "Mempool", "User",   "Unmarked"};

static SuppKind kind_of(const Error *error) {
   switch ((ErrorType)VG_(get_error_kind)(error)) {
   case ERROR_READ:
   case ERROR_WRITE:
      /* Odd sizes, such as the x87's 10 bytes, count as the next size down. */
      return VG_MIN(63 - __builtin_clzl(details_of(error)->size), ADDR32);
   case ERROR_FREE:
   case ERROR_MISMATCH:
      return FREE;
   case ERROR_SYSCALL:
      return PARAM;
   case ERROR_OVERLAP:
      return OVERLAP;
   case ERROR_POOL:
      return MEMPOOL;
   case ERROR_CLIENT_CHECK:
      return USER;
   case ERROR_UNMARKED_READ:
   case ERROR_UNMARKED_WRITE:
      return UNMARKED;
   default:
      return JUMP;
   }
}

Bool suppression_recognise(const HChar *kind, Supp *suppression) {
   for (SuppKind index = 0; index < KIND_COUNT; index++) {
      if (VG_(strcmp)(kind, kind_names[index]) == 0) {
         VG_(set_supp_kind)(suppression, index);
         return True;
      }
   }
   return False;
}

Bool suppression_read_extra(Int fd, HChar **line, SizeT *room, Int *line_number,
                            Supp *suppression) {
   if (VG_(get_supp_kind)(suppression) != PARAM)
      return True;
   Bool is_at_end = VG_(get_line)(fd, line, room, line_number);
   if (!is_at_end)
      VG_(set_supp_string)(suppression, VG_(strdup)("taintcheck.suppression", *line));
   return !is_at_end;
}

Bool suppression_matches(const Error *error, const Supp *suppression) {
   SuppKind kind = VG_(get_supp_kind)(suppression);
   return kind == kind_of(error) &&
          (kind != PARAM ||
           VG_(strcmp)(VG_(get_error_string)(error), VG_(get_supp_string)(suppression)) == 0);
}

const HChar *suppression_kind_for(const Error *error) { return kind_names[kind_of(error)]; }

SizeT suppression_extra_for(const Error *error, HChar *text, Int room) {
   Bool is_param = kind_of(error) == PARAM;
   return VG_(snprintf)(text, room, "%s", is_param ? VG_(get_error_string)(error) : "");
}

SizeT suppression_print_use(const Supp *suppression, HChar *text, Int room) {
   (void)suppression;
   return VG_(snprintf)(text, room, "%s", "");
}

void suppression_count_use(const Error *error, const Supp *suppression) {
   (void)error, (void)suppression;
}
