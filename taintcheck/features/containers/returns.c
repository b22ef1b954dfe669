/* Generates the code that gives an accessor's result its mark, and that notices a container shrink.
   It holds no address but those of the tool's own variables, so the cache can keep it. */
#include "features/containers/returns.h"

#include "features/containers/element_areas.h"
#include "features/containers/methods.h"

#include "pub_tool_machine.h"

#define MARK_OF(name) ((Int)offsetof(Registers, marks) + REGISTER(name))

/* An optimised method does not keep `this` until it returns. So it is saved with its mark, in two
   of the thread's shadow registers that have no other use. */
#define SAVED_THIS MARK_OF(CMSTART)
#define SAVED_MARK MARK_OF(CMLEN)

Addr latest_library_object(ThreadId tid) { return thread_word_at(tid, REGISTER(CMSTART)).mark; }

static IRExpr *get(IRSB *out, Int offset) { return assign(out, Ity_I64, guest_word(offset)); }

static void save_this(IRSB *out, Addr ip) {
   const Method *method = method_at(ip);
   if (!method || !method->is_in_library || method->entry != ip)
      return;
   add_statement_to(out, IRStmt_Put(SAVED_THIS, get(out, REGISTER(RDI))));
   add_statement_to(out, IRStmt_Put(SAVED_MARK, get(out, MARK_OF(RDI))));
}

typedef struct {
   IRExpr *addr, *mark;
} This;

/* The method has returned, so RSP is its CFA, and nothing has yet touched its frame. */
static This load_this(IRSB *out, const Method *method) {
   if (method->is_in_library)
      return (This){get(out, SAVED_THIS), get(out, SAVED_MARK)};
   IRExpr *top = get(out, REGISTER(RSP));
   return (This){load(out, Ity_I64, plus(out, top, method->this_offset)),
                 load(out, Ity_I64, plus(out, top, (Long)SHADOW_START + method->this_offset))};
}

static IRExpr *field_of(IRSB *out, IRExpr *memo, SizeT offset) {
   return load(out, Ity_I64, plus(out, memo, (Long)memos + (Long)offset));
}

#define FIELD(name) field_of(out, memo, offsetof(Memo, name))

/* A word that is 0 if the memo still holds for this container and this result. */
static IRExpr *differences(IRSB *out, const Method *method, IRExpr *memo, IRExpr *container,
                           IRExpr *result, IRExpr *given) {
   IRExpr *key = plus(out, container, (Long)key_offset(method->type));
   IRExpr *found = binary(out, Iop_Xor64, key, FIELD(key));
   UInt offsets[2], count = words_to_watch(method->type, offsets);
   IRExpr *change = count ? FIELD(watched) : NULL;
   while (count--)
      change =
         binary(out, Iop_Sub64, change, load(out, Ity_I64, plus(out, container, offsets[count])));
   if (change)
      found = binary(out, Iop_Or64, found, change);
   /* back() calls end(), whose result has the area's mark already. */
   found = binary(out, Iop_Or64, found,
                  choose(out, binary(out, Iop_CmpEQ64, given, FIELD(mark)), word(0),
                         binary(out, Iop_Xor64, given, FIELD(given))));
   IRExpr *offset = binary(out, Iop_Sub64, result, FIELD(elements.start));
   IROp is_within = method->role == ROLE_INDEXES ? Iop_CmpLT64U : Iop_CmpLE64U;
   return choose(out, binary(out, is_within, offset, FIELD(elements.size)), found, word(1));
}

/* An array that is a variable of its own has exact bounds already. NULL for other containers. */
static IRExpr *fills_its_area(IRSB *out, const TableContainer *type, IRExpr *mark) {
   if (type->kind != CONTAINER_ARRAY)
      return NULL;
   LoadedExtent extent = load_extent(out, mark);
   return binary(out, Iop_CmpEQ64, binary(out, Iop_Sub64, extent.high, extent.low),
                 word(type->size));
}

static void narrow_result(IRSB *out, const Method *method, Addr ip) {
   _Static_assert(sizeof(Memo) == 1 << 6, "as the shift below has it");
   This container = load_this(out, method);
   IRExpr *result = get(out, REGISTER(RAX)), *given = get(out, MARK_OF(RAX));
   IRExpr *hash = binary(out, Iop_Mul64, plus(out, container.addr, (Long)key_offset(method->type)),
                         word(MEMO_FACTOR));
   IRExpr *memo =
      binary(out, Iop_Shl64, binary(out, Iop_Shr64, hash, byte(64 - MEMO_BITS)), byte(6));
   IRExpr *stale = differences(out, method, memo, container.addr, result, given);
   IRExpr *is_whole = fills_its_area(out, method->type, given);
   /* A stray gets an area all the same, so that its report names the array. */
   if (is_whole && method->role == ROLE_INDEXES)
      is_whole = binary(out, Iop_And1, is_whole,
                        binary(out, Iop_CmpLT64U, binary(out, Iop_Sub64, result, container.addr),
                               word(method->type->size)));
   if (is_whole)
      stale = choose(out, is_whole, word(0), stale);
   IRExpr *is_stale = binary(out, Iop_CmpNE64, stale, word(0));
   IRExpr *kept = is_whole ? choose(out, is_whole, given, FIELD(mark)) : FIELD(mark);
   call_aside_with(
      out, is_stale, after_accessor,
      mkIRExprVec_6(container.addr, container.mark, result, given, out->next, word(ip)));
   IRExpr *mark = choose(out, is_stale, load(out, Ity_I64, word((Addr)&mark_for_result)), kept);
   add_statement_to(out, IRStmt_Put(MARK_OF(RAX), mark));
}

static void notice_shrinking(IRSB *out, const Method *method, Addr ip) {
   IRExpr *has_areas =
      binary(out, Iop_CmpNE32, load(out, Ity_I32, word((Addr)&live_parts)), zero_of(Ity_I32));
   This container = load_this(out, method);
   call_aside(out, has_areas, after_shrinking, container.addr, container.mark, ip);
}

static void watch_return(IRSB *out, Addr ip) {
   const Method *method = out->jumpkind == Ijk_Ret ? method_at(ip) : NULL;
   if (!method)
      return;
   const TableContainer *type = method->type;
   /* A deque's iterator goes from node to node, so only a reference can have one node's mark. */
   Bool points = method->role == ROLE_POINTS && type && !is_deque(type) && !is_view(type);
   if (type && (method->role == ROLE_INDEXES || points))
      narrow_result(out, method, ip);
   else if (method->role == ROLE_MAY_SHRINK &&
            (type ? can_change_size(type) : method->is_in_library))
      notice_shrinking(out, method, ip);
}

Extension container_extension = {.at_first_instruction = save_this,
                                 .after_block = watch_return,
                                 .allows_late_registers = True,
                                 .is_safe_to_cache = True};
