/* Makes, joins and ends the areas of mappings, and moves their windows. */
#include "areas/mappings/mappings.h"

#include "areas/mappings/unmapped.h"

#include "pub_tool_libcbase.h"

/* No system allows a process nearly as many mappings. */
#define MOST_AREAS (1U << 22)
/* So many ended areas keep their records, and can be taken up again. */
#define ENDED_KEPT 4096
/* After so many moves, a window only grows, and takes in the holes. Otherwise a program that works
   on both sides of a hole would live on the slow path. */
#define MOST_MOVES 1024
/* A window need not be as long as it could be, so its search is bounded. */
#define MOST_PIECES_EACH_WAY 64

static MappedArea *areas, *roaming;
static UInt areas_used;
static struct {
   MappedArea *oldest, *newest;
   UInt count;
} ended;

static Bool is_live(const MappedArea *area) { return info_of(area->mark)->flags & ENTRY_IS_LIVE; }

MappedArea *mapped_area_of(Mark mark) {
   if (mark_state(mark) == MARK_IS_NONE || info_of(mark)->kind != AREA_MAPPING)
      return NULL;
   MappedArea *area = &areas[info_of(mark)->detail];
   return area->mark == mark ? area : NULL;
}

static MappedArea *unused_record(void) {
   while (ended.count > ENDED_KEPT) {
      MappedArea *area = ended.oldest;
      ended.oldest = area->next_ended;
      ended.count--;
      area->is_listed_as_ended = False;
      if (!is_live(area))
         return area;
   }
   if (!areas)
      areas = reserve_table(MOST_AREAS * sizeof *areas);
   return areas_used < MOST_AREAS ? &areas[areas_used++] : NULL;
}

static MappedArea *begin_area(Making making) {
   MappedArea *area = unused_record();
   if (!area)
      return NULL;
   *area = (MappedArea){.pool = area->pool, .hull = making.range, .making = making};
   area->mark =
      mark_begin(&area->pool, AREA_MAPPING, making.range.start, making.range.size, area - areas);
   return area;
}

static void end_if_empty(MappedArea *area) {
   if (area->size || area->is_roaming || !is_live(area))
      return;
   mark_end(&area->pool, area->mark);
   if (area->is_listed_as_ended)
      return;
   area->is_listed_as_ended = True;
   *(ended.count++ ? &ended.newest->next_ended : &ended.oldest) = area;
   ended.newest = area;
}

static void take_up_again(MappedArea *area) {
   if (!is_live(area))
      mark_revive(&area->pool, area->mark);
}

/* Of the two sides that a cut leaves of the window, the longer one stays. */
static void remove_from_area(const Piece *part) {
   MappedArea *area = part->area;
   Range window = range_of(area->mark), cut = part->range;
   area->size -= cut.size;
   if (cut.start >= end_of(window) || end_of(cut) <= window.start)
      return;
   SizeT below = cut.start > window.start ? cut.start - window.start : 0;
   SizeT above = end_of(window) > end_of(cut) ? end_of(window) - end_of(cut) : 0;
   mark_set_range(area->mark,
                  below >= above ? (Range){window.start, below} : (Range){end_of(cut), above});
}

/* The windows of roaming areas may lie over anything. They are emptied, and found anew. */
static void recall_roaming_areas(void) {
   for (; roaming; roaming = roaming->next_roaming) {
      roaming->is_roaming = False;
      mark_set_range(roaming->mark, (Range){roaming->hull.start, 0});
      end_if_empty(roaming);
   }
}

static MappingCall unmapping;

static void remove_unmapped(const Piece *part) {
   note_unmapped(part, unmapping);
   remove_from_area(part);
   end_if_empty(part->area);
}

void mappings_cut(Range range, MappingCall call) {
   unmapping = call;
   pieces_cut(range, remove_unmapped);
   recall_roaming_areas();
}

static MappedArea *overlaying;

static void remove_overlaid(const Piece *part) {
   if (part->area == overlaying) {
      overlaying->size -= part->range.size;
      return;
   }
   part->area->is_open = overlaying->is_open = True;
   remove_from_area(part);
   end_if_empty(part->area);
}

/* An allocator may notice that two mappings lie side by side, and treat them as one. */
static void open_if_neighbours(MappedArea *area, Addr beside) {
   const Piece *neighbour = piece_at(beside);
   if (neighbour && neighbour->area != area)
      neighbour->area->is_open = area->is_open = True;
}

static Bool touch(Range one, Range other) {
   return one.start <= end_of(other) && other.start <= end_of(one);
}

/* The area that memory at a chosen address overlays, fills or continues; or NULL. */
static MappedArea *area_continued(Range range, MappedArea *base) {
   const Piece *overlaid = first_piece_in(range);
   if (overlaid)
      return overlaid->area;
   return base && touch(base->hull, range) ? base : NULL;
}

Mark mapping_begin(Making making, Pointer wanted) {
   Range range = making.range;
   Bool is_placed = wanted.addr == range.start;
   MappedArea *base = is_placed ? mapped_area_of(wanted.mark) : NULL;
   MappedArea *area = is_placed ? area_continued(range, base) : NULL;
   if (area) {
      take_up_again(area);
   } else if ((area = begin_area(making))) {
      area->has_unknown_base = is_placed && !base;
   } else {
      return NO_MARK;
   }
   /* An overlay only replaces what its area had. */
   area->is_open |= is_placed && !first_piece_in(range);
   /* The program knows how far apart the two lie, and can step from either to the other. */
   if (base && base != area) {
      base->is_open = area->is_open = True;
      area->has_unknown_base |= base->has_unknown_base;
   }

   overlaying = area;
   pieces_cut(range, remove_overlaid);
   piece_add((Piece){range, area, making});
   area->size += range.size;
   area->hull = span_of(area->hull, range);
   open_if_neighbours(area, range.start - 1);
   open_if_neighbours(area, end_of(range));
   Range window = range_of(area->mark);
   if (!window.size || touch(window, range))
      mark_set_range(area->mark, window.size ? span_of(window, range) : range);
   return area->mark;
}

/* A JIT compiler maps one file twice, to write and to run it, and keeps the distance as a number.
 */
static Bool are_views_of_one_file(const MappedArea *area, const Piece *piece) {
   return area && area->size && area->making.is_shared && piece->making.is_shared &&
          area->making.file && area->making.file == piece->making.file;
}

static Bool may_reach_other(const MappedArea *area, const Piece *piece, Addr addr) {
   return piece->area->is_open || are_views_of_one_file(area, piece) ||
          (area && area->has_unknown_base && !range_holds(area->hull, addr, 1));
}

static const Piece *reachable_piece_at(const MappedArea *area, Addr addr, Bool takes_others) {
   const Piece *piece = piece_at(addr);
   return piece && (piece->area == area || (takes_others && may_reach_other(area, piece, addr)))
             ? piece
             : NULL;
}

Range stretch_around(Mark mark, Range access, Bool takes_others) {
   Addr addr = access.start;
   const MappedArea *area = mapped_area_of(mark);
   const Piece *piece = reachable_piece_at(area, addr, takes_others);
   if (!piece)
      return (Range){addr, 0};
   Range stretch = piece->range;
   for (UInt count = 0; count < MOST_PIECES_EACH_WAY &&
                        (piece = reachable_piece_at(area, stretch.start - 1, takes_others));
        count++)
      stretch = span_of(stretch, piece->range);
   for (UInt count = 0; (count < MOST_PIECES_EACH_WAY || end_of(stretch) - addr < access.size) &&
                        (piece = reachable_piece_at(area, end_of(stretch), takes_others));
        count++)
      stretch = span_of(stretch, piece->range);
   return stretch;
}

Mark move_window(Mark mark, Range stretch, Bool takes_others) {
   MappedArea *area = mapped_area_of(mark);
   if (!area)
      area = piece_at(stretch.start)->area;
   take_up_again(area);
   if (takes_others && !area->is_roaming) {
      area->is_roaming = True;
      area->next_roaming = roaming;
      roaming = area;
   }
   Range window = range_of(area->mark);
   if (window.size && area->window_moves < MOST_MOVES)
      area->window_moves++;
   else if (window.size)
      stretch = span_of(window, stretch);
   mark_set_range(area->mark, stretch);
   return area->mark;
}
