/* Makes the areas of thread-locals. Code may name a variable of another object, so the variable is
   found from the address that the code computes at run time. */
#include "areas/globals/thread_locals.h"

#include "amd64/registers.h"
#include "areas/globals/symbols.h"
#include "base/options.h"

#include "pub_tool_libcproc.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"

static SymbolArea **areas_of_thread;

typedef struct {
   Object *object; /* NULL if there is none */
   Addr start;
} Block;

/* The running thread's TLS block that holds `addr`. */
static Block block_at(Addr addr) {
   ThreadId tid = VG_(get_running_tid)();
   Addr thread_pointer = tid != VG_INVALID_THREADID ? thread_pointer_of(tid) : 0;
   for (Object *object = next_object(NULL); object && thread_pointer;
        object = next_object(object)) {
      Addr start = object->tls_size && object_gets_marks(object)
                      ? object_tls_block(object, thread_pointer)
                      : 0;
      if (start && addr - start < object->tls_size)
         return (Block){object, start};
   }
   return (Block){NULL, 0};
}

static SymbolArea *add_area(Block block, const Symbol *symbol) {
   return add_symbol_area(
      &areas_of_thread[VG_(get_running_tid)()], AREA_THREAD_LOCAL,
      (SymbolArea){.object = block.object, .symbol = symbol, .base = block.start});
}

static Mark mark_of_symbol(Block block, const Symbol *symbol) {
   for (SymbolArea *area = areas_of_thread[VG_(get_running_tid)()]; area; area = area->next)
      if (area->symbol == symbol && area->base == block.start && !area->guessing_site)
         return area->mark;
   return add_area(block, symbol)->mark;
}

static Mark guess_for(Block block, const SymbolChoice *choice, Site *site) {
   for (SymbolArea *area = areas_of_thread[VG_(get_running_tid)()]; area; area = area->next)
      if (area->guessing_site == site && area->base == block.start)
         return area->mark;
   SymbolArea *guess = add_area(block, choice->own ? choice->own : choice->below);
   guess->guessing_site = site;
   guess->named_at = choice->candidates.constant;
   open_guess(guess->mark);
   return guess->mark;
}

static Mark mark_for(Site *site, Addr addr) {
   Block block = block_at(addr);
   if (!block.object)
      return NO_MARK;
   SymbolList list = object_thread_locals(block.object);
   if (site->is_settled) {
      const Symbol *symbol = site->target;
      Bool is_same_object = symbol >= list.symbols && symbol < list.symbols + list.count;
      return is_same_object ? mark_of_symbol(block, symbol) : NO_MARK;
   }
   SymbolChoice choice =
      symbols_around(block.object, AREA_THREAD_LOCAL, list, addr - block.start, site);
   if (!choice.own && !choice.below)
      return NO_MARK;
   return is_ambiguous(&choice.candidates) ? guess_for(block, &choice, site)
                                           : mark_of_symbol(block, choice.own);
}

void thread_local_site_renew(Addr addr, UWord unused, Site *site) {
   (void)unused;
   site->valid_for = addr;
   site->mark = mark_for(site, addr);
}

static void thread_local_bind(Mark mark, Addr first_access) {
   SymbolArea *guess = symbol_area_of(mark);
   Site *site = guess->guessing_site;
   SymbolList list = object_thread_locals(guess->object);
   SymbolChoice choice =
      symbols_around(guess->object, AREA_THREAD_LOCAL, list, guess->named_at, site);
   const Symbol *symbol = symbol_meant(list, &choice, first_access - guess->base, False);
   bind_symbol_area(guess, symbol);
   site->target = (void *)symbol;
   site->is_settled = True;
   site->valid_for = VALID_FOR_NOTHING;
}

/* Looks in the running thread only. */
static AreaFacts thread_local_at(Addr addr) {
   AreaFacts facts = {.kind = AREA_NONE};
   Block block = options.check_globals ? block_at(addr) : (Block){NULL, 0};
   const Symbol *symbol =
      block.object ? symbol_at(object_thread_locals(block.object), addr - block.start) : NULL;
   if (symbol) {
      facts = (AreaFacts){.kind = AREA_THREAD_LOCAL, .mark = mark_of_symbol(block, symbol)};
      describe_symbol(block.object, symbol, block.start, &facts);
   }
   return facts;
}

/* Ends the thread's areas in `object`, or in every object if that is NULL. */
static void end_areas(ThreadId tid, const Object *object) {
   for (SymbolArea **link = &areas_of_thread[tid]; *link;) {
      if (object && (*link)->object != object) {
         link = &(*link)->next;
      } else {
         end_symbol_area(*link);
         *link = (*link)->next;
      }
   }
}

static void end_thread(ThreadId tid) {
   if (!areas_of_thread[tid])
      return;
   end_areas(tid, NULL);
   sites_forget_cached_marks(AREA_THREAD_LOCAL);
}

static void end_object(Object *object) {
   if (!object->tls_size)
      return;
   for (ThreadId tid = 0; tid < VG_N_THREADS; tid++)
      end_areas(tid, object);
   sites_forget_cached_marks(AREA_THREAD_LOCAL);
}

/* The other threads vanish, but their memory stays, and new threads may reuse it. So pointers to
   their thread-locals just lose their marks. */
static void after_fork_in_child(ThreadId survivor) {
   for (ThreadId tid = 0; tid < VG_N_THREADS; tid++) {
      for (; tid != survivor && areas_of_thread[tid];
           areas_of_thread[tid] = areas_of_thread[tid]->next)
         bind_symbol_area(areas_of_thread[tid], NULL);
   }
   sites_forget_cached_marks(AREA_THREAD_LOCAL);
}

static void start_thread_locals(void) {
   VG_(atfork)(NULL, NULL, after_fork_in_child);
   areas_of_thread = VG_(calloc)("taintcheck.thread_locals", VG_N_THREADS, sizeof(SymbolArea *));
   objects_on_unload(end_object);
}

const AreaClass thread_local_areas = {.start = start_thread_locals,
                                      .describe = describe_symbol_area,
                                      .find = thread_local_at,
                                      .bind = thread_local_bind,
                                      .end_thread = end_thread};
