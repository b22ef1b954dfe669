/* Keeps the stubs apart until the length of the hot code is known. */
#include "backend/output.h"

#include "backend/recovery.h"

#include "pub_tool_libcbase.h"

enum { STUB_ROOM = 24 << 10, LONGEST_OPERATION = 1024, MOST_LINKS = 2048, CACHE_LINE = 64 };

/* Both are offsets: of the end of a jump or distance in one part, and of its target in the other.
 */
typedef struct {
   enum { TO_STUB, TO_HOT, DISTANCE } kind;
   UShort from, to;
} Link;

Assembler hot, cold;
static UChar *hot_start, *hot_end;
static UChar stubs[STUB_ROOM];
static Link links[MOST_LINKS];
static UInt link_count;
static UShort latest_jump;
static UChar *call_of_extra;

void begin_output(const VexTranslateArgs *arguments) {
   hot.next = hot_start = arguments->host_bytes;
   hot_end = hot_start + arguments->host_bytes_size;
   cold.next = stubs;
   link_count = 0;
   call_of_extra = NULL;
   begin_fault_table(hot_start);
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

void aim_at_extra(void) { call_of_extra = hot.next; }

static void append(const UChar *bytes, SizeT size) {
   __asm__ volatile("rep movsb" : "+D"(hot.next), "+S"(bytes), "+c"(size) : : "memory");
}

Bool finish_output(VexTranslateArgs *arguments, Addr ip, const UChar *extra, UInt extra_size) {
   UChar *stubs_start = hot.next;
   SizeT code_size = (hot.next - hot_start) + (cold.next - stubs) + extra_size;
   /* If every block is whole cache lines, each starts at one. */
   SizeT size = VG_ROUNDUP(code_size + fault_table_size(), CACHE_LINE);
   if (size + sizeof(ULong) >= (SizeT)arguments->host_bytes_size)
      return False;
   append(stubs, cold.next - stubs);
   for (const Link *link = links; link < links + link_count; link++) {
      UShort distance = (stubs_start + link->from) - (hot_start + link->to);
      if (link->kind == TO_STUB)
         aim_jump(hot_start + link->from, stubs_start + link->to);
      else if (link->kind == TO_HOT)
         aim_jump(stubs_start + link->from, hot_start + link->to);
      else
         __builtin_memcpy(stubs_start + link->from - sizeof distance, &distance, sizeof distance);
   }
   if (call_of_extra)
      aim_jump(call_of_extra, hot.next);
   append(extra, extra_size);
   while (hot.next < hot_start + size - fault_table_size())
      put_number(&hot, 0, VG_MIN(8, hot_start + size - fault_table_size() - hot.next));
   put_fault_table(hot_start + size, ip);
   *arguments->host_bytes_used = (Int)size;
   return True;
}
