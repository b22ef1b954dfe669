/* Scans memory for pointers. A page that the program has never touched holds none, and reading it
   would cost time and memory, so /proc/self/pagemap is consulted first. A page that may be
   unreadable is probed before it is scanned. */
#include "features/leaks/memory.h"

#include "areas/heap/pages.h"
#include "base/confinement.h"
#include "base/loose_word.h"
#include "base/peek.h"
#include "core/syscalls.h"
#include "marks/shadow.h"
#include "marks/table.h"
#include "marks/unset.h"
#include "marks/validity.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_vkiscnums.h"

#define WORD sizeof(Addr)
#define PAGE VKI_PAGE_SIZE
/* Below this size, consulting the pagemap costs more than reading the memory. */
#define ASK_FROM (64UL << 10)
#define PAGES_PER_QUESTION 4096UL
#define PRESENT_OR_SWAPPED (3ULL << 62)

static Int page_map = -1;

/* A scan with a budget can do without the map, where opening a file might kill the program. */
void scans_begin(void) {
   if (!may_scan || !program_filters_calls)
      page_map = VG_(fd_open)("/proc/thread-self/pagemap", VKI_O_RDONLY, 0);
}

void scans_end(void) {
   if (page_map >= 0)
      VG_(close)(page_map);
   page_map = -1;
}

Bool (*may_scan)(SizeT size);

static Bool is_fragment(Mark mark) {
   return mark && mark_state(mark) == MARK_IS_NONE && !has_unset_entry(mark);
}

/* A pointer that straddles two words leaves a fragment of its mark in the shadow of one or both. */
static void scan_between(Addr word, Range range, PointerVisitor visit, void *context) {
   for (Addr addr = word - WORD + 1; addr < word; addr++) {
      if (!range_holds(range, addr, WORD))
         continue;
      Pointer pointer = {*(const LooseWord *)addr, *(const LooseWord *)shadow_of(addr)};
      if (mark_state(pointer.mark) != MARK_IS_NONE)
         visit(pointer, &(Place){.addr = addr}, context);
   }
}

static void scan_readable(Range range, PointerVisitor visit, void *context) {
   Bool follows_fragment = False;
   for (Addr addr = range.start & -WORD; addr < range.start + range.size; addr += WORD) {
      Pointer pointer = load_pointer(addr);
      Bool holds_fragment = is_fragment(pointer.mark);
      if (UNLIKELY(holds_fragment || follows_fragment))
         scan_between(addr, range, visit, context);
      follows_fragment = holds_fragment;
      /* A fresh word is a leftover of an earlier block or frame. */
      if (pointer.addr && range_holds(range, addr, WORD) && *(const Long *)validity_of(addr) != -1)
         visit(pointer, &(Place){.addr = addr}, context);
   }
}

static Bool ask_kernel(Addr first, SizeT count, ULong *entries) {
   SizeT size = count * sizeof *entries;
   SysRes result =
      raw_syscall(__NR_pread64, page_map, (UWord)entries, size, first / PAGE * sizeof *entries);
   return !sr_isError(result) && sr_Res(result) == size;
}

/* A shared page that has been written may be absent from the page table, but its shadow is always
   present or swapped. So both are looked up. */
static void find_touched(Addr first, SizeT count, Bool asks, Bool *is_touched) {
   static ULong own[PAGES_PER_QUESTION], shadow[PAGES_PER_QUESTION];
   Bool is_known =
      asks && ask_kernel(first, count, own) && ask_kernel((Addr)shadow_of(first), count, shadow);
   for (SizeT index = 0; index < count; index++)
      is_touched[index] = !is_known || ((own[index] | shadow[index]) & PRESENT_OR_SWAPPED);
}

static void scan_by_pages(Range range, PointerVisitor visit, void *context) {
   static Bool is_touched[PAGES_PER_QUESTION];
   Addr end = range.start + range.size;
   Addr run = range.start;
   SizeT index = 0;
   for (Addr page = VG_PGROUNDDN(range.start); page < end;
        page += PAGE, index = (index + 1) % PAGES_PER_QUESTION) {
      UWord first_word = 0;
      if (index == 0)
         find_touched(page, VG_MIN(PAGES_PER_QUESTION, (VG_PGROUNDUP(end) - page) / PAGE),
                      range.size >= ASK_FROM, is_touched);
      /* Asking about a page costs as much as reading a few words. */
      if (may_scan && !may_scan(is_touched[index] ? PAGE : 8 * WORD))
         return;
      if (is_touched[index] && read_word(page, &first_word)) {
         /* A limited scan goes page by page, and misses a pointer that straddles two. */
         if (may_scan && page + PAGE < end) {
            scan_readable((Range){run, page + PAGE - run}, visit, context);
            run = page + PAGE;
         }
         continue;
      }
      if (run < page)
         scan_readable((Range){run, page - run}, visit, context);
      run = page + PAGE;
   }
   if (run < end)
      scan_readable((Range){run, end - run}, visit, context);
}

void scan_range(Range range, PointerVisitor visit, void *context) {
   const Span *span = span_at(range.start);
   if (range.size < WORD || !range_holds((Range){0, HEAP_END}, range.start, range.size))
      return;
   if (may_scan && !may_scan(VG_MIN(range.size, ASK_FROM)))
      return;
   if (LIKELY(range.size < ASK_FROM && span && !span->is_remapped &&
              span == span_at(range.start + range.size - 1)))
      scan_readable(range, visit, context);
   else
      scan_by_pages(range, visit, context);
}
