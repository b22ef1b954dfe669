/* Recognises the functions of a custom allocator, and takes a chunk's mark off the pointers that
   are passed to them. */
#include "features/pools/allocators.h"

#include "amd64/patterns.h"
#include "core/stacks.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"

#include "objects/frame_rules.h"
#include "valgrind.h"

#define NO_ADDRESS 0x7C5E7C5E7C5E7C5EUL

typedef struct {
   UInt reg;
   Pointer pointer;
   Mark host;
} TakenMark;

Addr sp_after_allocator = NO_ADDRESS;
static TakenMark taken[ARGUMENT_REGISTERS];
static UInt taken_count;

static Bool is_chunk_request(UInt number) {
   return number == VG_USERREQ__MALLOCLIKE_BLOCK || number == VG_USERREQ__FREELIKE_BLOCK ||
          number == VG_USERREQ__RESIZEINPLACE_BLOCK || number == VG_USERREQ__MEMPOOL_ALLOC ||
          number == VG_USERREQ__MEMPOOL_FREE || number == VG_USERREQ__MEMPOOL_CHANGE;
}

/* A request's number is a constant, shortly before the instructions that make the request. */
static Bool holds_chunk_request(const UChar *start, const UChar *end) {
   enum { FARTHEST = 192 };
   const UChar *number = NULL;
   for (const UChar *code = start; code + sizeof end_of_client_request <= end; code++) {
      if (is_chunk_request(*(const UInt *)code))
         number = code;
      if (number && code - number <= FARTHEST &&
          VG_(memcmp)(code, end_of_client_request, sizeof end_of_client_request) == 0)
         return True;
   }
   return False;
}

Bool is_allocator_function(const FunctionShape *function) {
   typedef struct Answer {
      struct Answer *next;
      UWord key;
      Bool is_allocator;
   } Answer;
   static VgHashTable *answers;
   if (!answers)
      answers = VG_(HT_construct)("taintcheck.allocators");
   Answer *answer = VG_(HT_lookup)(answers, (UWord)function);
   if (!answer) {
      SizeT size = mapped_bytes(function->start, function->end - function->start);
      const UChar *code = (const UChar *)function->start;
      answer = VG_(malloc)("taintcheck.allocators", sizeof *answer);
      *answer = (Answer){NULL, (UWord)function, holds_chunk_request(code, code + size)};
      VG_(HT_add_node)(answers, answer);
   }
   return answer->is_allocator;
}

static Bool has_called_for(const FunctionShape *function, const Chunk *chunk) {
   ExeContext *stack = chunk ? stack_by_number(chunk->stack) : NULL;
   for (Int index = 1; stack && index < VG_(get_ExeContext_n_ips)(stack); index++)
      if (function_at(VG_(get_ExeContext_StackTrace)(stack)[index]) == function)
         return True;
   return False;
}

Bool is_within_allocator(const Chunk *own) {
   enum { DEPTH = 8 };
   Addr ips[DEPTH];
   ThreadId tid = VG_(get_running_tid)();
   UInt count = tid ? VG_(get_StackTrace)(tid, ips, DEPTH, NULL, NULL, 0) : 0;
   for (UInt index = 0; index < count; index++) {
      const FunctionShape *function = function_at(ips[index]);
      if (function && is_allocator_function(function) && !(index && has_called_for(function, own)))
         return True;
   }
   return False;
}

void take_back_marks(Registers *registers) {
   UInt count = 0;
   for (UInt index = 0; index < ARGUMENT_REGISTERS; index++) {
      Pointer pointer = argument(registers, index);
      const Chunk *chunk = pointer.mark ? chunk_with_mark(pointer.mark) : NULL;
      if (chunk) {
         taken[count++] = (TakenMark){argument_register(index), pointer, chunk->host};
         *register_mark(registers, argument_offset(index)) = chunk->host;
      }
   }
   if (count) {
      taken_count = count;
      sp_after_allocator = registers->values.guest_RSP + sizeof(Addr);
   }
}

/* Gives the marks back, since GCC keeps values in argument registers across a call if it knows that
   the callee preserves them. */
void return_taken_marks(void) {
   ThreadId tid = VG_(get_running_tid)();
   sp_after_allocator = NO_ADDRESS;
   for (const TakenMark *one = taken; one < taken + taken_count; one++) {
      Pointer now = thread_register(tid, one->reg);
      if (now.addr == one->pointer.addr && now.mark == one->host)
         set_thread_mark(tid, one->reg, one->pointer.mark);
   }
}
