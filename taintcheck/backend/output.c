/* Lays out a block's code. Stubs are written to a buffer of their own, and are moved behind the hot
   code and linked to it once its length is known. */
#include "backend/output.h"

#include "backend/chained_exits.h"
#include "backend/recovery.h"

#include "pub_tool_libcbase.h"

enum { STUB_ROOM = 24 << 10, LONGEST_OPERATION = 1024, MOST_LINKS = 2048, CACHE_LINE = 64 };

/* A reference between the hot code and the stubs. `from` is the offset of its end within the one,
   and `to` that of its target within the other. */
typedef struct {
   enum { TO_STUB, TO_HOT, DISTANCE } kind;
   UShort from, to;
} Link;

Assembler hot, cold;
static UChar *hot_start, *hot_end, *stubs_start;
static UChar stubs[STUB_ROOM];
static Link links[MOST_LINKS];
static UInt link_count;
static UShort latest_jump;
static UChar *call_of_vex_code;
/* The second counts from the first stub, until finish_output adds it to the first. */
static WideConstants *wide_constants, wide_constants_in_stubs;

void begin_output(UChar *buffer, SizeT size, WideConstants *constants) {
   hot.next = hot_start = buffer;
   hot_end = hot_start + size;
   cold.next = stubs;
   link_count = 0;
   call_of_vex_code = NULL;
   wide_constants = constants;
   begin_wide_constants(wide_constants);
   begin_wide_constants(&wide_constants_in_stubs);
   begin_fault_table(hot_start);
}

void put_listed_constant(Assembler *code, UInt target, ULong value) {
   put_constant(code, target, value);
   if (value >> 32 == 0 || fits_int((Long)value))
      return;
   if (code == &hot)
      add_wide_constant(wide_constants, hot.next - sizeof value - hot_start);
   else
      add_wide_constant(&wide_constants_in_stubs, cold.next - sizeof value - stubs);
}

Bool has_room(void) {
   return hot_end - hot.next > LONGEST_OPERATION &&
          stubs + STUB_ROOM - cold.next > LONGEST_OPERATION && link_count + 8 < MOST_LINKS;
}

void aim_at_stub(void) {
   latest_jump = hot.next - hot_start;
   links[link_count++] = (Link){TO_STUB, latest_jump, cold.next - stubs};
}

void put_jump_back(void) {
   put_jump(&cold, ALWAYS);
   links[link_count++] = (Link){TO_HOT, cold.next - stubs, hot.next - hot_start};
}

void put_distance_to_jump(void) {
   put_number(&cold, 0, sizeof(UShort));
   links[link_count++] = (Link){DISTANCE, cold.next - stubs, latest_jump};
}

void aim_at_vex_code(void) { call_of_vex_code = hot.next; }

static void append(const UChar *bytes, SizeT size) {
   __asm__ volatile("rep movsb" : "+D"(hot.next), "+S"(bytes), "+c"(size) : : "memory");
}

static void append_stubs(void) {
   for (UInt index = 0; index < wide_constants_in_stubs.count; index++)
      add_wide_constant(wide_constants,
                        hot.next - hot_start + wide_constants_in_stubs.offsets[index]);
   wide_constants->is_complete &= wide_constants_in_stubs.is_complete;
   append(stubs, cold.next - stubs);
}

static void append_vex_code(Range code) {
   UInt start = hot.next - hot_start;
   aim_jump(call_of_vex_code, hot.next);
   append((const UChar *)code.start, code.size);
   find_wide_constants(hot_start, start, start + code.size, wide_constants);
}

static void append_and_link_stubs(void) {
   stubs_start = hot.next;
   append_stubs();
   for (const Link *link = links; link < links + link_count; link++) {
      UShort distance = (stubs_start + link->from) - (hot_start + link->to);
      if (link->kind == TO_STUB)
         aim_jump(hot_start + link->from, stubs_start + link->to);
      else if (link->kind == TO_HOT)
         aim_jump(stubs_start + link->from, hot_start + link->to);
      else
         __builtin_memcpy(stubs_start + link->from - sizeof distance, &distance, sizeof distance);
   }
}

Bool finish_output_of_trace(void) {
   if (cold.next - stubs >= hot_end - hot.next)
      return False;
   append_and_link_stubs();
   return True;
}

Bool finish_output(const VexTranslateArgs *arguments, Addr ip, Range vex_code) {
   SizeT code_size = (hot.next - hot_start) + (cold.next - stubs) + vex_code.size;
   /* If every block is whole cache lines, each starts at one. */
   SizeT size = VG_ROUNDUP(code_size + fault_table_size(), CACHE_LINE);
   if (size + sizeof(ULong) >= (SizeT)arguments->host_bytes_size)
      return False;

   append_and_link_stubs();
   if (call_of_vex_code)
      append_vex_code(vex_code);
   while (hot.next < hot_start + size - fault_table_size())
      put_number(&hot, 0, VG_MIN(8, hot_start + size - fault_table_size() - hot.next));
   put_fault_table(hot_start + size, ip);
   *arguments->host_bytes_used = (Int)size;
   return True;
}

UInt list_exit_ends(UShort *ends, UInt room) {
   UInt count = 0;
   for (const Link *link = links; link < links + link_count && count < room; link++)
      if (link->kind == DISTANCE && is_chained_exit_before(stubs_start + link->from))
         ends[count++] = stubs_start + link->from - hot_start;
   return count;
}
