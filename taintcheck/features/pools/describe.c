/* Describes chunks and inaccessible bytes in reports. A chunk is called a "block" there, as under
   Memcheck. */
#include "features/pools/describe.h"

#include "areas/area.h"
#include "areas/heap/heap.h"
#include "features/pools/chunks.h"
#include "features/pools/holes.h"
#include "features/pools/hosts.h"
#include "features/pools/mode.h"
#include "marks/history.h"
#include "report/scene.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_deduppoolalloc.h"
#include "pub_tool_execontext.h"
#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"

typedef struct Name {
   struct Name *next; /* these two are the hash table's */
   UWord key;
   Range range;
   const HChar *text;
   UInt stack;
   ThreadTag thread;
} Name;

static VgHashTable *names; /* by handle */

static void describe_chunk(AreaFacts *facts) {
   const Chunk *chunk = chunk_with_mark(facts->mark);
   facts->noun = "block";
   if (chunk) {
      facts->allocated_at = chunk->stack;
      facts->allocated_by = making_thread_of(facts->mark);
   } else if (describe_freed(facts) && !facts->freed_at) {
      facts->ending = "The memory that held it has gone";
   }
}

static AreaFacts find_chunk(Addr addr) {
   if (pool_mode == POOLS_OFF)
      return (AreaFacts){.kind = AREA_NONE};
   end_dead_local_hosts();
   const Chunk *chunk = chunk_at(addr);
   return describe_mark(chunk ? chunk->mark : NO_MARK);
}

/* The copy is never freed, as stored reports point to it after the name is discarded. */
static const HChar *copy_text(Addr start) {
   static DedupPoolAlloc *texts;
   HChar text[200] = "";
   SizeT length = 0;
   if (!texts)
      texts = VG_(newDedupPA)(4096, 1, VG_(malloc), "taintcheck.names", VG_(free));
   for (; length < sizeof text - 1 && VG_(am_is_valid_for_client)(start + length, 1, VKI_PROT_READ);
        length++)
      if (!(text[length] = *(const HChar *)(start + length)))
         break;
   return length ? VG_(allocEltDedupPA)(texts, length + 1, text) : "block";
}

UWord name_range(ThreadId tid, Range range, Addr name) {
   static UWord handles;
   if (!names)
      names = VG_(HT_construct)("taintcheck.names");
   Name *record = VG_(malloc)("taintcheck.names", sizeof *record);
   *record = (Name){.key = handles++,
                    .range = range,
                    .text = copy_text(name),
                    .thread = running_tag(),
                    .stack = VG_(get_ECU_from_ExeContext)(VG_(record_ExeContext)(tid, 0))};
   VG_(HT_add_node)(names, record);
   return record->key;
}

Bool forget_name(UWord handle) {
   Name *name = names ? VG_(HT_remove)(names, handle) : NULL;
   if (name)
      VG_(free)(name);
   return name != NULL;
}

static const Name *name_at(Addr addr) {
   const Name *latest = NULL;
   if (!names)
      return NULL;
   VG_(HT_ResetIter)(names);
   for (const Name *name = VG_(HT_Next)(names); name; name = VG_(HT_Next)(names))
      if (range_holds(name->range, addr, 1) && (!latest || name->key > latest->key))
         latest = name;
   return latest;
}

static Mark innermost_at(Addr addr) {
   const Chunk *chunk = chunk_at(addr);
   return chunk && !chunk->is_holder ? chunk->mark : NO_MARK;
}

/* The chunk that was freed there, or else the one whose redzone it may be. */
static Mark chunk_by_hole(Addr addr) {
   enum { FARTHEST = 32 };
   const FreedBlock *freed = history_by_address(addr);
   Mark mark = innermost_at(addr);
   if (!mark && freed && is_chunk_mark(freed->mark) && range_holds(freed->range, addr, 1))
      mark = freed->mark;
   for (SizeT distance = 1; !mark && distance <= FARTHEST; distance++) {
      mark = innermost_at(addr - distance);
      mark = mark ? mark : innermost_at(addr + distance);
   }
   return mark;
}

/* Puts the name or the chunk that explains the address best in `scene->there`. */
static void survey_pools(Pointer pointer, Scene *scene) {
   Addr addr = pointer.addr;
   const Name *name = name_at(addr);
   Bool is_in_hole = pool_mode != POOLS_OFF && is_hole(addr);
   if (name) {
      scene->there = (AreaFacts){.kind = AREA_CHUNK,
                                 .has_range = True,
                                 .range = name->range,
                                 .noun = name->text,
                                 .allocated_at = name->stack,
                                 .allocated_by = name->thread};
   } else if (is_in_hole && scene->own.kind == AREA_CHUNK) {
      scene->there = (AreaFacts){.kind = AREA_NONE};
   } else if (is_in_hole && chunk_by_hole(addr)) {
      scene->there = describe_mark(chunk_by_hole(addr));
   }
   if (is_in_hole && !scene->there.is_dead)
      scene->there.ending = hole_remark;
}

const AreaClass chunk_areas = {
   .describe = describe_chunk, .find = find_chunk, .survey = survey_pools};
