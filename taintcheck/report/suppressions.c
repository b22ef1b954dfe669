/* Matches errors with suppressions. Each error has one suppression kind, under the name that
   Memcheck gives it. */
#include "report/suppressions.h"

#include "amd64/registers.h"
#include "core/stacks.h"
#include "report/error.h"
#include "report/suppression_file.h"
#include "report/text.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_threadstate.h"

/* A size that is no power of two, such as the x87's 10 bytes, counts as the next one down. */
static SuppressionKind kind_of_access(const Error *error) {
   return VG_MIN(63 - __builtin_clzl(details_of(error)->size | 1), SUPPRESS_ADDR32);
}

static SuppressionKind kind_of(const Error *error) {
   static const SuppressionKind kinds[] = {
      [ERROR_FREE] = SUPPRESS_FREE,
      [ERROR_MISMATCH] = SUPPRESS_FREE,
      [ERROR_SYSCALL] = SUPPRESS_PARAM,
      [ERROR_JUMP] = SUPPRESS_JUMP,
      [ERROR_OVERLAP] = SUPPRESS_OVERLAP,
      [ERROR_POOL] = SUPPRESS_MEMPOOL,
      [ERROR_CLIENT_CHECK] = SUPPRESS_USER,
      [ERROR_UNMARKED_READ] = SUPPRESS_UNMARKED,
      [ERROR_UNMARKED_WRITE] = SUPPRESS_UNMARKED,
      [ERROR_UNSET] = SUPPRESS_VALUE8,
      [ERROR_UNSET_CONDITION] = SUPPRESS_CONDITION,
      [ERROR_UNSET_ARGUMENT] = SUPPRESS_PARAM,
      [ERROR_UNSET_BUFFER] = SUPPRESS_PARAM,
      [ERROR_UNSET_CLIENT_CHECK] = SUPPRESS_USER,
      [ERROR_FISHY] = SUPPRESS_FISHY,
      [ERROR_SIZE_MISMATCH] = SUPPRESS_SIZE_MISMATCH,
      [ERROR_ALIGN_MISMATCH] = SUPPRESS_ALIGN_MISMATCH,
      [ERROR_LEAK] = SUPPRESS_LEAK,
   };
   ErrorType type = VG_(get_error_kind)(error);
   return type == ERROR_READ || type == ERROR_WRITE ? kind_of_access(error) : kinds[type];
}

/* Prints the line that follows a suppression's kind, which is empty for most kinds. */
static SizeT print_parameter(const Error *error, HChar *text, Int room) {
   const HChar *name = VG_(get_error_string)(error);
   if (kind_of(error) == SUPPRESS_FISHY)
      return VG_(snprintf)(text, room, "%s(%s)", name, details_of(error)->argument);
   return VG_(snprintf)(text, room, "%s", kind_of(error) == SUPPRESS_PARAM ? name : "");
}

static Bool is_in_replaced_function(const Error *error) {
   ExeContext *stack = VG_(get_error_where)(error);
   Addr ip = VG_(get_ExeContext_StackTrace)(stack)[0];
   const HChar *object = NULL;
   return VG_(get_objname)(VG_(get_ExeContext_epoch)(stack), ip, &object) &&
          VG_(strstr)(object, "/vgpreload_taintcheck-");
}

/* Whether Memcheck would report the access in pieces of that size. It splits a vector's store into
   words, and what has an odd size, such as the x87's 10 bytes, into 4 bytes and then 2. */
static Bool is_piece_of(const Error *error, SizeT piece) {
   SizeT size = details_of(error)->size;
   if (size == 16 || size == 32)
      return piece == 8 && VG_(get_error_kind)(error) == ERROR_WRITE;
   return size > 8 && (piece == 4 || (piece == 2 && size % 4));
}

/* For an error from realloc: whether the call had both a block and a size. A bad call is matched
   while it is running, so its size is still in the register. */
static Bool is_from_resizing(const Error *error) {
   if (details_of(error)->loss)
      return details_of(error)->loss->has_resized_block;
   return thread_register(VG_(get_running_tid)(), argument_register(1)).addr > 0;
}

Bool suppression_matches(const Error *error, const Supp *suppression) {
   /* Negative kinds are the core's own. */
   if (VG_(get_error_kind)(error) < 0 || VG_(get_supp_kind)(suppression) < 0)
      return False;
   const SuppressionDetails *details = VG_(get_supp_extra)(suppression);
   SuppressionKind kind = VG_(get_supp_kind)(suppression);
   SuppressionKind own = kind_of(error);
   /* An Addr entry that was written for an access through an uninitialised pointer must match too,
      although we report that as Value8. */
   if (own == SUPPRESS_VALUE8 && kind <= SUPPRESS_ADDR32)
      own = kind_of_access(error);
   /* Memcheck reports the free of an uninitialised pointer as a branch. */
   if (own == SUPPRESS_FREE && kind == SUPPRESS_CONDITION)
      return details_of(error)->has_origin;
   if (kind != own)
      return kind <= SUPPRESS_ADDR32 && own <= SUPPRESS_ADDR32 &&
             (is_piece_of(error, 1UL << kind) || is_in_replaced_function(error));
   if ((kind == SUPPRESS_LEAK || kind == SUPPRESS_FREE) && details->skips_resizing &&
       is_from_resizing(error))
      return False;
   if (kind == SUPPRESS_PARAM)
      return text_equals(VG_(get_error_string)(error), VG_(get_supp_string)(suppression));
   if (kind == SUPPRESS_FISHY) {
      HChar parameter[64];
      print_parameter(error, parameter, sizeof parameter);
      return text_equals(parameter, VG_(get_supp_string)(suppression));
   }
   return kind != SUPPRESS_LEAK || (details->leak_kinds >> details_of(error)->loss->kind & 1);
}

const HChar *suppression_kind_for(const Error *error) {
   return suppression_kind_name(kind_of(error));
}

SizeT suppression_extra_for(const Error *error, HChar *text, Int room) {
   const LossRecord *loss = details_of(error)->loss;
   if (loss)
      return VG_(snprintf)(text, room, "match-leak-kinds: %s", leak_wordings[loss->kind].name);
   return print_parameter(error, text, room);
}

SizeT suppression_print_use(const Supp *suppression, HChar *text, Int room) {
   const SuppressionDetails *details = VG_(get_supp_extra)(suppression);
   if (!details->blocks || details->search != leak_search_count)
      return VG_(snprintf)(text, room, "%s", "");
   return VG_(snprintf)(text, room, "suppressed: %'lu bytes in %'lu blocks", details->bytes,
                        details->blocks);
}

void suppression_count_use(const Error *error, const Supp *suppression) {
   if (VG_(get_supp_kind)(suppression) != SUPPRESS_LEAK)
      return;
   SuppressionDetails *details = VG_(get_supp_extra)(suppression);
   Amount amount = details_of(error)->loss->now;
   if (details->search != leak_search_count)
      details->bytes = details->blocks = 0;
   details->search = leak_search_count;
   details->bytes += amount.bytes + amount.indirect_bytes;
   details->blocks += amount.blocks;
}
