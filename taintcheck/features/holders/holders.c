/* Finds the places that still hold a stale pointer, for its report. It searches memory for the dead
   mark, within a time limit, and prints the most useful places. */
#include "features/holders/holders.h"

#include "areas/area.h"
#include "areas/stack/stack.h"
#include "base/options.h"
#include "features/holders/names.h"
#include "features/leaks/memory.h"
#include "features/leaks/walk.h"
#include "report/errors.h"
#include "report/output.h"
#include "report/scene.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

#define MOST_SHOWN 5
/* Describing a place on a stack means unwinding that stack, so only this many are looked at. */
#define MOST_DESCRIBED 256
/* A search may always read this much, whatever the time, so a small program gets the same answer on
   any machine. Once a search has been cut short, the program is known to be large, and later ones
   get less. */
#define FREE_BYTES (8UL << 20)
#define FREE_BYTES_IN_LARGE_PROGRAM (1UL << 20)
/* Smaller mappings, such as stacks and data, are searched before the heap, and larger ones after
   it. */
#define LARGE_MAPPING (16UL << 20)

/* The most useful first. The frame that made the access ranks low, since it obviously has the
   pointer. */
typedef enum { IN_GLOBAL, IN_BLOCK, IN_OTHER_FRAME, IN_MAPPING, IN_OWN_FRAME, LEFTOVER } Rank;

typedef struct {
   Rank rank;
   Addr addr;
   AreaFacts area;
} Holder;

static Int shows_holders = True;

static struct {
   Mark mark;
   Holder best[MOST_SHOWN];
   UInt shown, found, described;
   SizeT bytes, next_look_at_clock;
   UInt deadline;
   Bool has_stopped;
} search;

static UInt milliseconds_spent;
static Bool is_program_large;

static Bool is_within_budget(SizeT size) {
   enum { BYTES_BETWEEN_LOOKS = 1 << 18 };
   search.bytes += size;
   if (!search.has_stopped && search.bytes >= search.next_look_at_clock) {
      search.next_look_at_clock = search.bytes + BYTES_BETWEEN_LOOKS;
      search.has_stopped = VG_(read_millisecond_timer)() >= search.deadline;
   }
   return !search.has_stopped;
}

/* All searches together may take a third as long as the rest of the run has. Each uses at most half
   of what is left. */
static UInt milliseconds_allowed(UInt now) {
   enum { LONGEST = 2000 };
   UInt total = (now - milliseconds_spent) / 3;
   return total > milliseconds_spent ? VG_MIN((total - milliseconds_spent) / 2, LONGEST) : 0;
}

/* A word of a stack counts only if it is in a variable that is in scope. */
static Rank rank_of(Addr addr, const AreaFacts *area) {
   Activation activation;
   if (area->kind == AREA_GLOBAL || area->kind == AREA_THREAD_LOCAL)
      return IN_GLOBAL;
   if (area->kind == AREA_HEAP || area->kind == AREA_CHUNK)
      return IN_BLOCK;
   ThreadId owner = thread_with_stack_at(addr);
   if (area->kind != AREA_LOCAL)
      return owner ? LEFTOVER : object_at(addr) ? IN_GLOBAL : IN_MAPPING;
   if (!area->declaration.name || !is_local_in_scope(addr))
      return LEFTOVER;
   return owner == VG_(get_running_tid)() && find_activation(addr, &activation) &&
                activation.is_innermost
             ? IN_OWN_FRAME
             : IN_OTHER_FRAME;
}

static Bool is_like_one_shown(const AreaFacts *area) {
   for (const Holder *holder = search.best; holder < search.best + search.shown; holder++)
      if (area->allocated_at
             ? holder->area.allocated_at == area->allocated_at
             : area->declaration.name && holder->area.declaration.name == area->declaration.name &&
                  holder->area.range.start != area->range.start &&
                  holder->area.declaration.line == area->declaration.line)
         return True;
   return False;
}

static void consider(Pointer pointer, const Place *place, void *context) {
   (void)context;
   if (LIKELY(whole_mark(pointer.mark) != search.mark) || place->register_name)
      return;
   if (thread_with_stack_at(place->addr) && search.described++ >= MOST_DESCRIBED)
      return;
   Holder holder = {.addr = place->addr, .area = describe_address(place->addr)};
   holder.rank = rank_of(holder.addr, &holder.area);
   search.bytes += VKI_PAGE_SIZE;
   if (holder.rank == LEFTOVER)
      return;
   search.found++;
   if (is_like_one_shown(&holder.area))
      return;
   UInt index = search.shown;
   search.shown += search.shown < MOST_SHOWN;
   for (; index > 0 && search.best[index - 1].rank > holder.rank; index--)
      if (index < MOST_SHOWN)
         search.best[index] = search.best[index - 1];
   if (index < MOST_SHOWN)
      search.best[index] = holder;
}

static void print_holder(const Holder *holder) {
   static const HChar subject[] = "The stale pointer is still held";
   const AreaFacts *area = &holder->area;
   const Declaration *declaration = &area->declaration;
   if (!area->kind) {
      const Object *object = object_at(holder->addr);
      print_detail("%s at %#lx, in %ps", subject, holder->addr,
                   object ? object->path : "mapped memory");
      return;
   }
   if (!declaration->name || !declaration->file) {
      print_area(subject, holder->addr, area, False);
      return;
   }
   HChar name[512], thread[32] = "";
   ThreadId owner = area->kind == AREA_LOCAL ? thread_with_stack_at(holder->addr) : 0;
   if (owner && owner != VG_(get_running_tid)())
      VG_(sprintf)(thread, " of thread %u", owner);
   name_place_in_variable(area, holder->addr, name, sizeof name);
   print_detail("%s in %ps (%s%s%ps%s, declared at %ps:%u)", subject, name, area->noun,
                declaration->function ? " in " : "",
                declaration->function ? declaration->function : "", thread, declaration->file,
                declaration->line);
}

static void list_holders(const Scene *scene) {
   /* Most pointers to a mapping are sound while a part of it is left. */
   Bool is_partly_live =
      scene->own.kind == AREA_MAPPING && mark_state(scene->own.mark) == MARK_IS_LIVE;
   if (!scene->own.is_dead || !scene->own.mark || is_partly_live)
      return;
   UInt start = VG_(read_millisecond_timer)();
   VG_(memset)(&search, 0, sizeof search);
   search.mark = scene->own.mark;
   search.next_look_at_clock = is_program_large ? FREE_BYTES_IN_LARGE_PROGRAM : FREE_BYTES;
   search.deadline = start + milliseconds_allowed(start);
   may_scan = is_within_budget;
   walk_some_roots((Range){0, LARGE_MAPPING}, consider, NULL);
   walk_blocks(consider, NULL);
   if (!search.has_stopped)
      walk_some_roots((Range){LARGE_MAPPING, HEAP_END}, consider, NULL);
   may_scan = NULL;
   is_program_large |= search.has_stopped;
   milliseconds_spent += VG_(read_millisecond_timer)() - start;

   for (UInt index = 0; index < search.shown; index++)
      print_holder(&search.best[index]);
   if (search.found > search.shown)
      print_detail("It is held in %u more places", search.found - search.shown);
   if (search.has_stopped)
      print_detail(
         "The search for the stale pointer stopped early; 'monitor holders' in gdb does all of it");
}

static void add_flags(void) {
   static const Flag flag = {"--show-holders",
                             "no|yes",
                             parse_choice,
                             &shows_holders,
                             "list the places that still hold a stale pointer [yes]",
                             False};
   options_add(&flag, 1);
}

static void start(void) { after_report = shows_holders ? list_holders : NULL; }

const Feature holders_feature = {.add_flags = add_flags, .start = start};
