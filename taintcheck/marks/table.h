/* The mark table: one entry for each live area, holding the extent that its mark covers.

   A mark is `scrambled generation << 32 | byte offset of the entry`, and an entry is
   {start + mark, end + mark}. So an access of n bytes is legal exactly when
   low <= addr + mark and addr + mark + n <= high. A stale mark has an older generation, which
   puts that sum gigabytes away from the extent. */
#pragma once

#include "base/mark.h"
#include "base/range.h"
#include "marks/address_space.h"

/* One area can lie inside another, such as a local on a stack from malloc, or a pool's chunk in a
   global. The inner one always comes later in this list. areas/area.h says what each kind must
   provide. */
typedef enum {
   AREA_NONE,
   AREA_MAPPING,
   AREA_HEAP,
   AREA_LOCAL,
   AREA_GLOBAL,
   AREA_THREAD_LOCAL,
   AREA_CHUNK,
   AREA_MEMBER,
   AREA_ELEMENTS,
   AREA_KIND_COUNT,
   FIRST_KIND_OF_PART = AREA_MEMBER, /* see areas/parts.h */
} AreaKind;

typedef struct {
   Long low, high;
} Extent;

enum {
   ENTRY_IS_LIVE = 1,
   ENTRY_IS_DIVERTED = 2,  /* its extent is stored reversed, so every access takes the slow path */
   ENTRY_IS_FORGETFUL = 4, /* its past marks count as no mark, not as dead */
   ENTRY_HAS_PARTS = 8,    /* end_parts must be called when the area ends */
   ENTRY_OWNER_SHIFT = 4,  /* the bits from here up are for the module that owns the area */
};

typedef struct {
   UInt detail; /* for the module that owns the area; it outlasts the area */
   UShort generation;
   UChar kind;
   UChar flags;
} EntryInfo;

/* A list of free entries. An entry is only ever reused through the same pool, so even a dead mark
   tells what kind of area it was for. A zeroed pool is empty. */
typedef struct {
   UInt first_free;
} MarkPool;

/* An entry is retired after this many generations. That way garbage, such as a sum or a fragment of
   marks, is mistaken for one of the entry's past marks with a chance of at most 1 in 262,144. */
#define ENTRY_LIVES 16384

/* Entry 0 is for "no mark". These next ones mark uninitialised memory, and are never an area's; see
   unset.h. */
enum { UNSET_IN_BLOCK = 1, UNSET_IN_LOCAL, RESERVED_ENTRIES };

#define MOST_ENTRIES (MARK_TABLE_SIZE / sizeof(Extent))

#define mark_table ((Extent *)MARK_TABLE)
extern EntryInfo *entry_infos;
extern UInt entries_used;
extern void (*end_parts)(Mark whole);

void mark_table_init(void);
UInt unused_entry(void);

static inline UInt entry_of(Mark mark) { return (UInt)mark / sizeof(Extent); }
static inline EntryInfo *info_of(Mark mark) { return &entry_infos[entry_of(mark)]; }

static inline const Extent *extent_of(Mark mark) {
   return (const Extent *)(MARK_TABLE + (UInt)mark);
}

/* The same test as the check in generated code. Safe for any 64 bits as a mark. */
static inline Bool is_within_extent(Pointer pointer, SizeT size) {
   const Extent *extent = extent_of(pointer.mark);
   Long first = (Long)(pointer.addr + pointer.mark);
   return first >= extent->low && first <= extent->high && size <= (ULong)extent->high - first;
}

/* The entry is squared so that keys do not add up: otherwise the sum of two marks would be
   scrambled with the right key for the sum of their entries. */
static inline UInt scramble_key(UInt entry) { return entry * entry * 0x9E3779B1U; }

/* The scramble is invertible, not linear, and different for each entry. */
static inline Mark make_mark(UInt entry, UInt generation) {
   UInt bits = (generation ^ scramble_key(entry)) * 0x2C1B3C6DU;
   bits = (bits ^ bits >> 16) * 0x297A2D39U;
   return (Mark)bits << 32 | entry * sizeof(Extent);
}

UInt generation_of(Mark mark);

static inline Mark current_mark(UInt entry) {
   return make_mark(entry, entry_infos[entry].generation);
}

static inline void set_extent(Mark mark, Addr start, SizeT size) {
   mark_table[entry_of(mark)] = (Extent){(Long)(start + mark), (Long)(start + size + mark)};
}

static inline Mark mark_begin(MarkPool *pool, AreaKind kind, Addr start, SizeT size, UInt detail) {
   UInt entry = pool->first_free;
   if (LIKELY(entry))
      pool->first_free = (UInt)mark_table[entry].low;
   else
      entry = unused_entry();
   EntryInfo *info = &entry_infos[entry];
   *info = (EntryInfo){detail, info->generation + 1, kind,
                       (info->flags & ENTRY_IS_FORGETFUL) | ENTRY_IS_LIVE};
   Mark mark = make_mark(entry, info->generation);
   set_extent(mark, start, size);
   return mark;
}

#define PLACE_UNIT 0x10000

static inline void mark_end(MarkPool *pool, Mark mark) {
   UInt entry = entry_of(mark);
   if (UNLIKELY(entry_infos[entry].flags & ENTRY_HAS_PARTS))
      end_parts(mark);
   entry_infos[entry].flags &= ~(ENTRY_IS_LIVE | ENTRY_IS_DIVERTED);
   /* With `high` at 0, no access can pass whatever `low` holds. So `low` is used for the link to
      the next free entry, and for roughly where the area was. */
   ULong place = (ULong)(mark_table[entry].low - mark) / PLACE_UNIT;
   mark_table[entry] = (Extent){(Long)(place << 32 | pool->first_free), 0};
   if (LIKELY(entry_infos[entry].generation < ENTRY_LIVES))
      pool->first_free = entry;
}

/* Undoes mark_end, where `pool` has had no other use since. The extent is left empty. */
void mark_revive(MarkPool *pool, Mark mark);

typedef enum { MARK_IS_NONE, MARK_IS_LIVE, MARK_IS_DEAD } MarkState;

/* MARK_IS_NONE also stands for any value that was never an area's mark. */
MarkState mark_state(Mark mark);

/* The addresses at which a pointer with no mark passes the inline check. */
#define UNMARKED_RANGE ((Range){LOW_PAGES_END, HEAP_START - LOW_PAGES_END})

/* These take a live mark. */
static inline Range range_of(Mark mark) {
   Extent extent = mark_table[entry_of(mark)];
   if (UNLIKELY(info_of(mark)->flags & ENTRY_IS_DIVERTED))
      return (Range){extent.high - mark, (ULong)extent.low - extent.high};
   return (Range){extent.low - mark, (ULong)extent.high - extent.low};
}
void mark_set_range(Mark mark, Range range);

static inline void mark_set_diverted(Mark mark, Bool is_diverted) {
   Extent *extent = &mark_table[entry_of(mark)];
   if (is_diverted == !!(info_of(mark)->flags & ENTRY_IS_DIVERTED))
      return;
   info_of(mark)->flags ^= ENTRY_IS_DIVERTED;
   *extent = (Extent){extent->high, extent->low};
}

/* Whether both are live marks with the same bounds. Safe for any 64 bits as a mark. */
Bool cover_same_range(Mark one, Mark other);

/* For a dead mark: the start of the latest area to use its entry, live or not. It may be rounded
   down to a PLACE_UNIT. */
Addr latest_place_of(Mark mark);

/* Set once a part has been made. Safe for any 64 bits as a mark; see whole_mark. */
extern Mark (*find_whole_mark)(Mark mark);

/* Turns the mark of a part, such as a struct's member, into that of the block or variable which
   holds or held it. Any other mark is returned as it is. */
static inline Mark whole_mark(Mark mark) {
   return UNLIKELY(find_whole_mark) ? find_whole_mark(mark) : mark;
}
