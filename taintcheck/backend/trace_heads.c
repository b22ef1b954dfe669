/* Owns the memory of traces, and patches the jumps that lead to them and from them. */
#include "backend/trace_heads.h"

#include "backend/operation.h"
#include "backend/runtime.h"
#include "base/stats.h"
#include "core/block_versions.h"
#include "core/dispatch.h"
#include "core/tuning.h"
#include "marks/address_space.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_oset.h"
#include "pub_tool_tooliface.h"

/* Half is left for the code of ways out, which is made as they are taken. */
enum { CODE_SIZE = 96 << 20, DATA_SIZE = 256 << 20, JUMP_LENGTH = 5, WIDE_MOVE_LENGTH = 10 };

typedef struct Link {
   struct Link *next;
   UChar *end_of_jump;
} Link;

UInt era_of_traces;
Assembler trace_code;

static VgHashTable *heads;
static OSet *common_slow_paths;
static UChar *code_start, *data_start, *data_next;
static Bool holds_dropped_traces;
/* What the jump at a head's block has replaced. */
static UChar start_of_block[JUMP_LENGTH];

Head *head_at(Addr ip) {
   if (!heads)
      heads = VG_(HT_construct)("taintcheck.heads");
   Head *head = VG_(HT_lookup)(heads, ip);
   if (!head) {
      head = VG_(calloc)("taintcheck.heads", 1, sizeof *head);
      head->ip = ip;
      VG_(HT_add_node)(heads, head);
   }
   return head;
}

UChar *block_of(Head *head) {
   if (!head->block)
      head->block = find_first_version(head->ip);
   return head->block;
}

Bool is_in_code_of_traces(const UChar *code) {
   return code_start && (Addr)(code - code_start) < CODE_SIZE;
}

Bool has_room_for_trace(SizeT size) {
   return code_start && trace_code.next + size < code_start + CODE_SIZE &&
          data_next + size < data_start + DATA_SIZE;
}

void *allocate_with_traces(SizeT size) {
   data_next += VG_ROUNDUP(size, sizeof(Addr));
   return data_next - VG_ROUNDUP(size, sizeof(Addr));
}

static void aim_links(const Head *head, const UChar *code) {
   for (const Link *link = head->links; link; link = link->next)
      aim_jump(link->end_of_jump, code ? code : link->end_of_jump);
}

static void enter_at(const Head *head, const UChar *code) {
   aim_links(head, code);
   CachedBlock *set = fast_cache_set_for(head->ip);
   for (UInt way = 0; way < FAST_CACHE_WAYS; way++)
      if (set[way].address == head->ip)
         set[way].code = code;
}

Bool install_trace(Head *head, Trace *trace) {
   UChar *block = block_of(head);
   if (!fits_int(trace->code - (block + JUMP_LENGTH)))
      return False;
   __builtin_memcpy(start_of_block, block, JUMP_LENGTH);
   *block = OP_JUMP;
   aim_jump(block + JUMP_LENGTH, trace->code);
   head->trace = trace;
   enter_at(head, trace->code);
   return True;
}

void remove_trace(Head *head) {
   if (!head->trace)
      return;
   __builtin_memcpy(head->block, start_of_block, JUMP_LENGTH);
   head->trace = NULL;
   enter_at(head, head->block);
}

void drop_traces(void) {
   if (!heads)
      return;
   VG_(HT_ResetIter)(heads);
   for (Head *head = VG_(HT_Next)(heads); head; head = VG_(HT_Next)(heads)) {
      remove_trace(head);
      aim_links(head, NULL);
   }
   VG_(HT_destruct)(heads, VG_(free));
   heads = NULL;
   holds_dropped_traces = True;
   era_of_traces++;
}

Bool make_room_for_trace(void) {
   if (!code_start) {
      SysRes mapping = map_tool_memory(CODE_SIZE);
      if (sr_isError(mapping))
         return False;
      trace_code.next = code_start = (UChar *)sr_Res(mapping);
      data_next = data_start = reserve_table(DATA_SIZE);
   }
   if (!holds_dropped_traces && has_room_for_trace(CODE_SIZE / 2))
      return False;
   /* One that was running when it was dropped may have made links since. */
   drop_traces();
   holds_dropped_traces = False;
   trace_code.next = code_start;
   data_next = data_start;
   return True;
}

static void forget_block(Addr ip, VexGuestExtents extents) {
   (void)extents;
   Head *head = heads ? VG_(HT_lookup)(heads, ip) : NULL;
   if (head && head->is_taken_in) {
      drop_traces();
   } else if (head) {
      aim_links(head, NULL);
      VG_(free)(VG_(HT_remove)(heads, ip));
   }
}

void watch_discards(void) { VG_(needs_superblock_discards)(forget_block); }

void put_link(Assembler *code, Addr target) {
   put_jump(code, ALWAYS);
   put_byte(code, PREFIX_REX | REX_W);
   put_byte(code, OP_SET_REGISTER | RAX);
   put_number(code, target, sizeof target);
   put_routine(code, GROUP_CALL, MAKE_LINK);
}

const UChar *make_link(Addr ip, UChar *end_of_link) {
   UChar *end_of_jump = end_of_link - ROUTINE_CALL_LENGTH - WIDE_MOVE_LENGTH;
   Head *head = head_at(ip);
   const UChar *code = head->trace ? head->trace->code : block_of(head);
   if (code && fits_int(head->block - end_of_jump) && has_room_for_trace(sizeof(Link))) {
      Link *link = allocate_with_traces(sizeof *link);
      *link = (Link){head->links, end_of_jump};
      head->links = link;
      aim_jump(end_of_jump, code);
   }
   return code;
}

void note_common_slow_path(Addr ip) {
   if (!common_slow_paths)
      common_slow_paths = VG_(OSetWord_Create)(VG_(malloc), "taintcheck.slow_paths", VG_(free));
   if (!has_common_slow_path(ip))
      VG_(OSetWord_Insert)(common_slow_paths, ip);
}

Bool has_common_slow_path(Addr ip) {
   return common_slow_paths && VG_(OSetWord_Contains)(common_slow_paths, ip);
}
