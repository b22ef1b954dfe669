/* The heap allocator. Each block is an area, with a mark that no other block has had. */
#pragma once

#include "areas/area.h"
#include "areas/heap/slots.h"
#include "marks/table.h"
#include "report/facts.h"

/* How a block was made, which decides how it must be freed. */
typedef enum { MADE_BY_MALLOC, MADE_BY_REALLOC, MADE_BY_NEW, MADE_BY_NEW_ARRAY } Maker;

typedef struct {
   SizeT size;
   SizeT alignment; /* a power of two, at least 16 */
   Maker maker;
   Bool must_be_zero;
   UInt stack;
} BlockRequest;

typedef struct {
   ULong allocations, frees, bytes_allocated;
   ULong live_blocks, live_bytes;
} HeapTotals;

extern HeapTotals heap_totals;
/* The program's allocator could not be found, so the totals say nothing. */
extern Bool heap_is_unchecked;

extern const AreaClass heap_areas;

/* Returns a null pointer when there is no memory. */
Pointer heap_allocate(const BlockRequest *request);
/* Points to heap_allocate, unless --marks=N has replaced it. */
extern Pointer (*allocate_block)(const BlockRequest *request);
/* `start` has the address and the mark of a live block. */
void heap_free(Pointer start, UInt stack);

/* Copies values with their marks, from the start of one block to the start of another. */
void heap_copy(Addr to, Addr from, SizeT size);

/* The mark of the live block whose slot holds `addr`, which may lie past the block's end. */
static inline Mark heap_block_near(Addr addr) {
   Slot slot = slot_at(addr);
   return slot.span ? current_mark(*slot_word(slot)) : NO_MARK;
}

/* Whether it has the address and the mark of a live block. This is quicker than heap_block_near, as
   its loads do not depend on each other. It says False for a block whose entry is diverted. */
static inline Bool is_start_of_block(Pointer pointer) {
   if (entry_of(pointer.mark) >= entries_used || !is_heap_address(pointer.addr))
      return False;
   const EntryInfo *info = info_of(pointer.mark);
   return info->kind == AREA_HEAP &&
          (info->flags & (ENTRY_IS_LIVE | ENTRY_IS_DIVERTED)) == ENTRY_IS_LIVE &&
          current_mark(entry_of(pointer.mark)) == pointer.mark &&
          extent_of(pointer.mark)->low == (Long)(pointer.addr + pointer.mark);
}

/* The first flag after the two bits of the Maker. It says that the block came from an aligned
   `new`; services/delete_checks.c keeps the alignment. */
#define ENTRY_IS_ALIGNED_NEW (4U << ENTRY_OWNER_SHIFT)

/* Ours failed, so the C++ library's own operator new made the block, and may have rounded its
   size. */
#define ENTRY_IS_ADOPTED (8U << ENTRY_OWNER_SHIFT)

static inline Maker maker_of(Mark block) { return info_of(block)->flags >> ENTRY_OWNER_SHIFT & 3; }
static inline UInt allocation_stack_of(Mark block) { return info_of(block)->detail; }

static inline void set_maker(Mark block, Maker maker) {
   EntryInfo *info = info_of(block);
   info->flags = info->flags % (1U << ENTRY_OWNER_SHIFT) | maker << ENTRY_OWNER_SHIFT;
}

/* Completes the facts of a freed block or chunk. False if it was freed too long ago to be in the
   history. */
Bool describe_freed(AreaFacts *facts);

/* Calls `visit` for each live block, by address. */
void heap_for_each_block(void (*visit)(Mark block, void *context), void *context);

/* The program changed the mapping or protection of these pages. */
void heap_note_remapping(Addr start, SizeT size);
/* Call after an illegal write. Heap memory that has never been handed out can then no longer be
   assumed to hold zeros. */
void heap_note_stray_write(void);
