/* Recognises the interior pointers that keep a block reachable, in the four layouts that Memcheck
   knows. */
#include "features/leaks/heuristics.h"

#include "base/peek.h"

#include "pub_tool_aspacemgr.h"

#define WORD sizeof(Addr)

/* 0 if it cannot be read. */
static UWord word_at(Addr addr) {
   UWord value = 0;
   return read_word(addr, &value) ? value : 0;
}

/* libstdc++'s old string: length, capacity, reference count, then the characters. */
static Bool is_string(Addr addr, Range block) {
   SizeT capacity = block.size - 3 * WORD - 1;
   return addr == block.start + 3 * WORD && word_at(block.start + WORD) == capacity &&
          word_at(block.start) <= capacity;
}

static Bool follows_length(Addr addr, Range block) {
   return addr == block.start + WORD && word_at(block.start) == block.size - WORD;
}

static Bool follows_count(Addr addr, Range block) {
   UWord count = addr == block.start + WORD ? word_at(block.start) : 0;
   return count && (block.size - WORD) % count == 0;
}

static const NSegment *file_segment_at(Addr addr) {
   const NSegment *segment = VG_(am_find_nsegment)(addr);
   return segment && segment->kind == SkFileC ? segment : NULL;
}

/* A table in a loaded file that starts with two addresses of code, perhaps among nulls. */
static Bool is_virtual_table(Addr table) {
   enum { SLOTS_SEARCHED = 21 };
   if (table % WORD || !file_segment_at(table))
      return False;
   UInt functions = 0;
   for (UInt slot = 0; slot < SLOTS_SEARCHED && functions < 2; slot++) {
      Addr target = word_at(table + slot * WORD);
      const NSegment *code = target ? file_segment_at(target) : NULL;
      if (target && !(code && code->hasX))
         return False;
      functions += target != 0;
   }
   return functions == 2;
}

static Bool is_base_class(Addr addr, Range block) {
   return addr % WORD == 0 && range_holds(block, addr, WORD) && is_virtual_table(word_at(addr)) &&
          is_virtual_table(word_at(block.start));
}

static const struct {
   const HChar *name;
   Bool (*applies)(Addr addr, Range block);
} heuristics[HEURISTIC_COUNT] = {
   [HEURISTIC_STRING] = {"stdstring", is_string},
   [HEURISTIC_LENGTH] = {"length64", follows_length},
   [HEURISTIC_ARRAY] = {"newarray", follows_count},
   [HEURISTIC_BASE_CLASS] = {"multipleinheritance", is_base_class},
};

const HChar *heuristic_name(Heuristic heuristic) { return heuristics[heuristic].name; }

Heuristic heuristic_for(Addr addr, Range block, UInt set) {
   for (Heuristic heuristic = HEURISTIC_STRING; heuristic < HEURISTIC_COUNT; heuristic++)
      if (set >> (heuristic - 1) & 1 && heuristics[heuristic].applies(addr, block))
         return heuristic;
   return HEURISTIC_NONE;
}
