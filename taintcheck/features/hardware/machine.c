/* Sends data and marks through one simulated processor's caches. Reads and writes are alike: both
   bring their line in. */
#include "features/hardware/machine.h"

/* Where the simulated marks and page table lie: above any address of the program's. */
#define MARK_ARRAY (1UL << 60)
#define PAGE_TABLE (1UL << 61)
#define STORE_SIZE 8

Machine make_machine(const Design *design, UInt marks, Reserve reserve) {
   Int line = design->line_size;
   Machine machine = {
      .design = design,
      .bits_per_word = marks ? 2 * __builtin_ctz(marks) : 0,
      .line_shift = __builtin_ctz(line),
      .word_shift = __builtin_ctz(design->word_size),
      .l1 = make_cache(design->l1_size / line, design->l1_ways, reserve),
      .l2 = make_cache(design->l2_size / line, design->l2_ways, reserve),
   };
   if (design->has_mark_cache)
      machine.mark_cache =
         make_cache(design->mark_cache_size / line, design->mark_cache_ways, reserve);
   return machine;
}

static inline Cache *nearest_for_marks(Machine *machine) {
   return machine->design->has_mark_cache ? &machine->mark_cache : &machine->l1;
}

/* The byte of the array that has the marks of the word at `addr`. */
static inline Addr marks_at(const Machine *machine, Addr addr) {
   return MARK_ARRAY + (addr >> machine->word_shift) * machine->bits_per_word / 8;
}

static inline Addr last_marks_at(const Machine *machine, Addr addr) {
   return marks_at(machine, addr) + (machine->bits_per_word - 1) / 8;
}

static inline void touch(Machine *machine, Cache *nearest, Traffic *traffic, Addr first,
                         Addr last) {
   Bool misses_l1 = False, misses_l2 = False;
   for (UWord line = first >> machine->line_shift; line <= last >> machine->line_shift; line++) {
      if (LIKELY(cache_hits(nearest, line)))
         continue;
      misses_l1 = True;
      misses_l2 |= !cache_hits(&machine->l2, line);
   }
   traffic->accesses++;
   if (UNLIKELY(misses_l1)) {
      traffic->l1_misses++;
      traffic->l2_misses += misses_l2;
   }
}

void machine_access(Machine *machine, Addr addr, SizeT size) {
   Addr last = addr + size - 1;
   touch(machine, &machine->l1, &machine->data, addr, last);
   if (machine->bits_per_word)
      touch(machine, nearest_for_marks(machine), &machine->lookups, marks_at(machine, addr),
            last_marks_at(machine, last));
}

static void write_lines(Machine *machine, Cache *nearest, UWord first, UWord end) {
   for (UWord line = first; line < end; line++) {
      if (cache_hits(nearest, line))
         continue;
      machine->writes.l1_misses++;
      machine->writes.l2_misses += !cache_hits(&machine->l2, line);
   }
}

/* Once a long write has filled both levels, every further line misses, and only the last ones stay.
   So its middle is counted without being simulated, and a huge block costs no time. */
static void sweep(Machine *machine, Cache *nearest, Addr first, Addr last) {
   UWord line = first >> machine->line_shift, end = (last >> machine->line_shift) + 1;
   UWord filling = lines_in(nearest) + lines_in(&machine->l2);
   machine->writes.accesses += last / STORE_SIZE - first / STORE_SIZE + 1;
   if (end - line > 2 * filling) {
      UWord middle = end - line - 2 * filling;
      write_lines(machine, nearest, line, line + filling);
      machine->writes.l1_misses += middle;
      machine->writes.l2_misses += middle;
      line = end - filling;
   }
   write_lines(machine, nearest, line, end);
}

void machine_write_words(Machine *machine, Addr start, SizeT size) {
   if (size)
      sweep(machine, nearest_for_marks(machine), marks_at(machine, start),
            last_marks_at(machine, start + size - 1));
}

void machine_write_pages(Machine *machine, UWord first_page, UWord count) {
   Addr first = PAGE_TABLE + first_page * STORE_SIZE;
   if (count)
      sweep(machine, &machine->l1, first, first + count * STORE_SIZE - 1);
}

static ULong miss_cycles(const Design *design, Traffic traffic) {
   return traffic.l1_misses * design->l2_cycles + traffic.l2_misses * design->memory_cycles;
}

static ULong cycles_of(const Design *design, Traffic traffic) {
   return traffic.accesses * design->l1_cycles + miss_cycles(design, traffic);
}

ULong writing_cycles(const Machine *machine) { return cycles_of(machine->design, machine->writes); }

/* Marks are looked up in parallel with the access, so a look-up that hits takes no time. */
ULong memory_cycles(const Machine *machine) {
   return cycles_of(machine->design, machine->data) +
          miss_cycles(machine->design, machine->lookups) + writing_cycles(machine);
}
