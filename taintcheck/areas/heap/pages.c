/* Allocates spans of heap pages, and merges free ones. `span_of_page` has every page of a span in
   use, but only the first and last of a free span, which is enough to merge it with its
   neighbours. */
#include "areas/heap/pages.h"

#include "base/options.h"
#include "core/tuning.h"
#include "marks/shadow.h"
#include "marks/validity.h"

#include "pub_tool_libcbase.h"

#define PAGE_LIMIT ((HEAP_END - HEAP_START) >> HEAP_PAGE_SHIFT)
/* Pages at both ends of the heap that are mapped but never handed out, so that a short overrun does
   not crash the program. */
#define MARGIN_PAGES 64U
#define GROWTH_PAGES 64U
/* Up to this many free pages are kept from the system, since getting them back costs page
   faults. */
#define DIRTY_PAGE_LIMIT 256U
#define SMALL_SPAN_PAGES 4U
#define LARGE_SPAN_PAGES 16U
/* A virtual machine may have given its free huge pages back to its host, and then takes five times
   as long to clear one as to clear as many small pages. Only a larger heap makes up for that, by
   missing less in the TLB. */
#define SMALLEST_HEAP_IN_HUGE_PAGES (128UL << 20)
#define BIN_COUNT 64
/* From this size on we ask the kernel first, so that an allocation fails where it would without the
   tool. */
#define MAY_BE_REFUSED (1UL << 28)

Span **span_of_page;

static Span *bins[2][BIN_COUNT]; /* clean, dirty */
static Span *unused_records, *next_record;
static SizeT top_page = MARGIN_PAGES;
static SizeT mapped_pages;
static SizeT pages_in_use, dirty_free_pages;

void heap_pages_init(void) {
   span_of_page = reserve_table(PAGE_LIMIT * sizeof(Span *));
   next_record = reserve_table(PAGE_LIMIT * sizeof(Span));
}

void span_list_push(Span **list, Span *span) {
   span->previous = NULL;
   span->next = *list;
   if (*list)
      (*list)->previous = span;
   *list = span;
}

void span_list_remove(Span **list, Span *span) {
   *(span->previous ? &span->previous->next : list) = span->next;
   if (span->next)
      span->next->previous = span->previous;
}

static SizeT first_page(const Span *span) { return (span->start - HEAP_START) >> HEAP_PAGE_SHIFT; }
static SizeT bytes_in(SizeT pages) { return pages << HEAP_PAGE_SHIFT; }

static Span *new_record(SizeT page, SizeT pages, Bool is_dirty) {
   Span *span = unused_records;
   if (span)
      unused_records = span->next;
   else
      span = next_record++;
   *span = (Span){.start = HEAP_START + bytes_in(page), .pages = pages, .is_dirty = is_dirty};
   return span;
}

/* One bin for each small size, then one for each power of two. */
static UInt bin_for(SizeT pages) {
   return pages < 32 ? (UInt)pages : 32U + 58 - __builtin_clzl(pages);
}
static Span **list_for(const Span *span) { return &bins[span->is_dirty][bin_for(span->pages)]; }

static void set_ends(const Span *span, Span *value) {
   span_of_page[first_page(span)] = span_of_page[first_page(span) + span->pages - 1] = value;
}

static void take_out(Span *span) {
   span_list_remove(list_for(span), span);
   set_ends(span, NULL);
   dirty_free_pages -= span->is_dirty ? span->pages : 0;
}

/* Merges a free neighbour into `span`. Clean and dirty spans are not merged, or a small dirty one
   would make a large clean one count as dirty. */
static void absorb(Span *span, Span *neighbour) {
   if (!neighbour || !neighbour->is_free || neighbour->is_dirty != span->is_dirty)
      return;
   take_out(neighbour);
   span->start = span->start < neighbour->start ? span->start : neighbour->start;
   span->pages += neighbour->pages;
   neighbour->next = unused_records;
   unused_records = neighbour;
}

static void put_in(Span *span) {
   absorb(span, span_of_page[first_page(span) - 1]);
   absorb(span, span_of_page[first_page(span) + span->pages]);
   span->is_free = True;
   set_ends(span, span);
   span_list_push(list_for(span), span);
   dirty_free_pages += span->is_dirty ? span->pages : 0;
}

static void clean(Span *span) {
   if (!span->is_remapped || !map_heap(span->start, bytes_in(span->pages)))
      discard_pages(span->start, bytes_in(span->pages));
   discard_pages((Addr)shadow_of(span->start), bytes_in(span->pages));
   if (checks_values())
      discard_validity(span->start, bytes_in(span->pages));
   span->is_dirty = span->is_remapped = False;
}

/* Gives back at least so many pages, if there are that many. The largest spans go first. */
static void clean_free_spans(SizeT pages) {
   SizeT kept = dirty_free_pages - VG_MIN(pages, dirty_free_pages);
   for (UInt bin = BIN_COUNT; bin-- && dirty_free_pages > kept;) {
      while (bins[True][bin] && dirty_free_pages > kept) {
         Span *span = bins[True][bin];
         take_out(span);
         clean(span);
         put_in(span);
      }
   }
}

static Span *take_free_span(SizeT pages, Bool is_dirty) {
   for (UInt bin = bin_for(pages); bin < BIN_COUNT; bin++) {
      for (Span *span = bins[is_dirty][bin]; span; span = span->next) {
         if (span->pages >= pages) {
            take_out(span);
            return span;
         }
      }
   }
   return NULL;
}

/* Asks for a huge page ahead once small spans in a row have filled half of one, as the next is then
   likely to fill up too. A large block may stay mostly untouched, so it gets none. */
static void note_small_span(SizeT pages) {
   static SizeT run_start, run_end, advised_end;
   run_start = run_end == top_page - pages ? run_start : top_page - pages;
   run_end = top_page;
   SizeT next = (bytes_in(top_page) + HUGE_PAGE_SIZE - 1) & -HUGE_PAGE_SIZE;
   if (bytes_in(run_end - run_start) < HUGE_PAGE_SIZE / 2 || next < advised_end ||
       bytes_in(pages_in_use) < SMALLEST_HEAP_IN_HUGE_PAGES)
      return;
   advised_end = next + HUGE_PAGE_SIZE;
   prefer_huge_pages(HEAP_START + next, HUGE_PAGE_SIZE);
   prefer_huge_pages((Addr)shadow_of(HEAP_START + next), HUGE_PAGE_SIZE);
   if (checks_values())
      prefer_huge_pages((Addr)validity_of(HEAP_START + next), HUGE_PAGE_SIZE);
}

static Span *take_from_top(SizeT pages) {
   SizeT needed = top_page + pages + MARGIN_PAGES;
   if (needed > mapped_pages) {
      needed += GROWTH_PAGES;
      if (needed > PAGE_LIMIT ||
          !map_heap(HEAP_START + bytes_in(mapped_pages), bytes_in(needed - mapped_pages)))
         return NULL;
      mapped_pages = needed;
   }
   top_page += pages;
   if (pages <= SMALL_SPAN_PAGES)
      note_small_span(pages);
   else /* A growing array leaves free spans behind that are too small for it. */
      clean_free_spans(pages);
   return new_record(top_page - pages, pages, False);
}

static void give_back(SizeT page, SizeT pages, Bool is_dirty) {
   if (pages)
      put_in(new_record(page, pages, is_dirty));
}

Span *span_allocate(SizeT size, SizeT alignment) {
   if (size >= HEAP_END - HEAP_START || alignment >= HEAP_END - HEAP_START ||
       (size >= MAY_BE_REFUSED && !system_would_grant(size)))
      return NULL;
   SizeT pages = (size + HEAP_PAGE_SIZE - 1) >> HEAP_PAGE_SHIFT;
   SizeT slack = (alignment - 1) >> HEAP_PAGE_SHIFT;
   Span *span = take_free_span(pages + slack, True);
   if (!span)
      span = take_free_span(pages + slack, False);
   if (!span)
      span = take_from_top(pages + slack);
   if (!span)
      return NULL;

   Span found = *span;
   SizeT before = -first_page(&found) & slack;
   *span = (Span){.start = found.start + bytes_in(before), .pages = pages};
   span->is_dirty = found.is_dirty;
   pages_in_use += pages;
   for (SizeT page = 0; page < pages; page++)
      span_of_page[first_page(span) + page] = span;
   give_back(first_page(&found), before, found.is_dirty);
   give_back(first_page(span) + pages, found.pages - before - pages, found.is_dirty);
   return span;
}

/* The next large block would replace the span's validity shadow, so that need not add to the peak
   of a growing heap. A steady one is spared the system calls. */
static void shed_validity(const Span *span) {
   static SizeT top_page_then;
   if (checks_values() && top_page > top_page_then)
      discard_validity(span->start, bytes_in(span->pages));
   top_page_then = top_page;
}

void span_release(Span *span) {
   for (SizeT page = 0; page < span->pages; page++)
      span_of_page[first_page(span) + page] = NULL;
   span->is_dirty = True;
   pages_in_use -= span->pages;
   if (span->is_remapped || span->pages > DIRTY_PAGE_LIMIT)
      clean(span);
   else if (span->pages >= LARGE_SPAN_PAGES)
      shed_validity(span);
   put_in(span);
   if (dirty_free_pages > DIRTY_PAGE_LIMIT)
      clean_free_spans(dirty_free_pages);
}

SizeT heap_bytes_held(void) { return bytes_in(pages_in_use + dirty_free_pages); }

Span *next_span(const Span *previous) {
   SizeT page = previous ? first_page(previous) + previous->pages : MARGIN_PAGES;
   while (page < top_page && span_of_page[page]->is_free)
      page += span_of_page[page]->pages;
   return page < top_page ? span_of_page[page] : NULL;
}
