/* Makes and ends the records of frames and locals. A handle holds its record's index, so any 64
   bits can be tested for being one. */
#include "areas/stack/frames.h"

#include "areas/stack/vacancies.h"
#include "base/give_up.h"
#include "base/stats.h"
#include "marks/shadow.h"

#define INDEX_BITS 24
#define MAX_FRAMES (1U << INDEX_BITS)
#define MAX_LOCALS (1U << 27)

static Frame *frames, *free_frames;
static UInt frames_used;
static UInt next_sweep = 1U << 14;
static ULong serial;

#define RECENT_FRAMES 1024
static Frame *recent_frames[RECENT_FRAMES];

static Local *locals, *free_locals;
static UInt locals_used;

void frames_init(void) {
   frames = reserve_table(MAX_FRAMES * sizeof *frames);
   locals = reserve_table(MAX_LOCALS * sizeof *locals);
}

UInt id_of_local(const Local *local) { return local - locals; }
Local *local_with_id(UInt id) { return &locals[id]; }

Cell *cell_of_local(Mark mark) {
   const EntryInfo *info = info_of(mark);
   return info->flags & ENTRY_IS_GUESS ? locals[info->detail].cell : cell_with_id(info->detail);
}

const Frame *frame_of_local(Mark mark) {
   for (const Local *local = locals;
        mark_state(mark) == MARK_IS_LIVE && local < locals + locals_used; local++)
      if (local->mark == mark)
         return local->frame;
   return NULL;
}

static ULong *handle_at(Addr slot) { return shadow_of(slot); }
static Addr slot_of(const Frame *frame) { return frame->place.cfa - sizeof(Addr); }

static Frame **recent_at(Addr slot) { return &recent_frames[slot / 16 % RECENT_FRAMES]; }

/* A handle is mixed with its own address, so a copy of it at any other address is not taken for
   one. */
static ULong mixed(ULong bits, Addr slot) { return bits ^ slot * 0x9E3779B97F4A7C15UL; }

static Frame *frame_with(ULong handle, Addr slot) {
   UInt index = mixed(handle, slot) % MAX_FRAMES;
   return handle && index < frames_used && frames[index].handle == handle ? &frames[index] : NULL;
}

/* Whether the word is a handle that was made for that slot, though its frame may have ended. */
static Bool was_handle(ULong handle, Addr slot) {
   ULong bits = mixed(handle, slot);
   return handle && bits >> INDEX_BITS <= serial && bits % MAX_FRAMES < frames_used;
}

Frame *frame_at(Addr cfa) { return frame_with(*handle_at(cfa - sizeof(Addr)), cfa - sizeof(Addr)); }

void frame_renew_handle(Frame *frame) {
   frame->handle = mixed(++serial << INDEX_BITS | (frame - frames), slot_of(frame));
   *handle_at(slot_of(frame)) = frame->handle;
}

static inline void end_local(Local *local, UInt flags) {
   if (UNLIKELY(local->guessing_site))
      give_up_guess(local->mark, local->cell->id);
   if (UNLIKELY(flags))
      info_of(local->mark)->flags |= flags;
   mark_end(&local->cell->pool, local->mark);
   local->next = free_locals;
   free_locals = local;
}

static void end_list(Local *local, UInt flags) {
   while (local) {
      Local *next = local->next;
      end_local(local, flags);
      local = next;
   }
}

void end_local_early(Local *local) {
   if (local->guessing_site) {
      local->has_ended = True;
      local->guessing_site->valid_for = VALID_FOR_NOTHING;
      return;
   }
   for (Site *site = local->cell->sites; site; site = site->next_of_cell)
      site->valid_for = VALID_FOR_NOTHING;
   Local **link = &local->frame->fixed;
   while (*link != local)
      link = &(*link)->next;
   *link = local->next;
   end_local(local, 0);
}

static void end_frame(Frame *frame, UInt flags) {
   end_list(frame->fixed, flags);
   end_list(frame->dynamic, flags);
   frame->handle = 0;
   frame->next_free = free_frames;
   free_frames = frame;
}

/* A frame that has lost its handle was on a stack that the program dropped, or has copied away to
   run again later. We cannot tell which, so its pointers just lose their marks. */
static __attribute__((noinline)) void sweep(void) {
   UInt live = 0;
   for (Frame *frame = frames; frame < frames + frames_used; frame++) {
      if (*handle_at(slot_of(frame)) == frame->handle)
         live++;
      else
         end_frame(frame, ENTRY_IS_FORGETFUL);
   }
   next_sweep = VG_MIN(VG_MAX(next_sweep, 2 * live), MAX_FRAMES);
}

static Frame *take_frame(void) {
   if (UNLIKELY(!free_frames && frames_used >= next_sweep))
      sweep();
   Frame *frame = free_frames;
   if (LIKELY(frame)) {
      free_frames = frame->next_free;
      return frame;
   }
   if (frames_used == MAX_FRAMES)
      give_up("more than %u frames with locals are live. Run with --check-stack=no.", MAX_FRAMES);
   return &frames[frames_used++];
}

static inline Frame *start_frame(Frame *frame, FramePlan *plan, const FramePlace *place,
                                 Bool is_restored) {
   frame->is_restored = is_restored;
   frame->probed.start = 0;
   frame->empty_slots = 0;
   /* Word by word: the caller has just stored these, and a wider copy would have to wait. */
   frame->place.cfa = place->cfa;
   frame->place.origin = place->origin;
   frame->place.realigned_origin = place->realigned_origin;
   frame->plan = plan;
   frame->fixed = frame->dynamic = NULL;
   frame_renew_handle(frame);
   *recent_at(slot_of(frame)) = frame;
   return frame;
}

Frame *frame_begin(FramePlan *plan, const FramePlace *place) {
   Frame *frame = frame_at(place->cfa);
   if (frame) {
      if (frame->plan == plan || frame->plan->shape->is_fragment || plan->shape->is_fragment)
         return frame;
      /* After a tail call. A leaf function may just have jumped to another part of itself. */
      end_frame(frame, is_leaf(frame->plan->shape) ? ENTRY_IS_FORGETFUL : 0);
   }
   /* Only a copy can bring a handle back, since each frame's end clears its own. */
   Addr slot = place->cfa - sizeof(Addr);
   Bool is_restored = !frame && was_handle(*handle_at(slot), slot);
   return start_frame(take_frame(), plan, place, is_restored);
}

Local *add_local(Frame *frame, Cell *cell, Range range) {
   Local *local = free_locals;
   if (LIKELY(local))
      free_locals = local->next;
   else if (locals_used < MAX_LOCALS)
      local = &locals[locals_used++];
   else
      give_up("more than %u locals are live. Run with --check-stack=no.", MAX_LOCALS);
   Local **list = cell->kind == CELL_DYNAMIC ? &frame->dynamic : &frame->fixed;
   Mark mark = mark_begin(&cell->pool, AREA_LOCAL, range.start, range.size, cell->id);
   *local = (Local){.next = *list, .mark = mark, .cell = cell, .frame = frame};
   *list = local;
   stats.local_areas++;
   return local;
}

static Bool is_well_inside(const Local *list, Addr addr) {
   /* A frame's mark may take in the red zone and the outgoing arguments. */
   enum { MARGIN = 512 };
   for (; list; list = list->next) {
      Range range = range_of(list->mark);
      if (range_holds(range, addr - MARGIN, MARGIN))
         return True;
   }
   return False;
}

Bool frame_area_around(const Frame *frame, Addr addr) {
   return is_well_inside(frame->fixed, addr) || is_well_inside(frame->dynamic, addr);
}

Local *local_for(Frame *frame, Cell *cell, const FramePlace *place) {
   for (Local *local = frame->fixed; local; local = local->next)
      if (local->cell == cell && !local->guessing_site)
         return local;
   Local *local = add_local(frame, cell, range_of_cell(cell, place));
   if (UNLIKELY(frame->empty_slots))
      vacate_if_empty(local);
   return local;
}

static __attribute__((noinline, flatten)) void renew_in_any_frame(Site *site, Addr cfa) {
   Cell *cell = site->target;
   FramePlace place = {cfa, cfa, 0};
   Frame *frame = frame_begin(cell->plan, &place);
   site->valid_for = frame->handle;
   site->mark = local_for(frame, cell, &place)->mark;
}

/* The hot path of calls with addressed locals: a frame's first, with records at hand for all. */
__attribute__((flatten)) void renew_plain_site(Site *site, Addr cfa) {
   Cell *cell = site->target;
   Frame *frame = free_frames;
   if (*handle_at(cfa - sizeof(Addr)) || !frame || !free_locals || !cell->pool.first_free) {
      renew_in_any_frame(site, cfa);
      return;
   }
   FramePlace place = {cfa, cfa, 0};
   free_frames = frame->next_free;
   site->valid_for = start_frame(frame, cell->plan, &place, False)->handle;
   site->mark = add_local(frame, cell, range_of_cell(cell, &place))->mark;
}

void frame_end_dynamic_below(Frame *frame, Addr stack_pointer) {
   while (frame->dynamic && range_of(frame->dynamic->mark).start < stack_pointer) {
      Local *local = frame->dynamic;
      frame->dynamic = local->next;
      end_local(local, 0);
   }
   frame_renew_handle(frame);
}

__attribute__((flatten)) void frame_leave(Addr return_address_slot, ULong handle) {
   Frame *frame = frame_with(handle, return_address_slot);
   if (LIKELY(frame))
      end_frame(frame, 0);
   if (LIKELY(frame) || was_handle(handle, return_address_slot))
      *handle_at(return_address_slot) = 0;
}

void frames_end_within(Range stack) {
   for (Addr slot = stack.start & -sizeof(Addr); slot < stack.start + stack.size;
        slot += sizeof(Addr))
      if (*handle_at(slot))
         frame_leave(slot, *handle_at(slot));
}

void frame_end_overwritten(Addr slot) {
   Frame *frame = *recent_at(slot);
   if (frame && frame->handle && slot_of(frame) == slot && *handle_at(slot) != frame->handle)
      end_frame(frame, 0);
}

Bool is_lowest_frame_restored(Range stack) {
   for (Addr slot = stack.start & -sizeof(Addr); slot < stack.start + stack.size;
        slot += sizeof(Addr)) {
      const Frame *frame = frame_with(*handle_at(slot), slot);
      if (was_handle(*handle_at(slot), slot))
         return !frame || frame->is_restored;
   }
   return False;
}
