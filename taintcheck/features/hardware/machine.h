/* Simulates the caches of one processor, with or without hardware marks, and counts what the
   program's work costs there. A word's memory mark and pointer mark lie side by side in one packed
   array. */
#pragma once

#include "features/hardware/cache.h"

/* Sizes are in bytes. Those of a line, a word and a page are powers of two. */
typedef struct {
   Int l1_size, l1_ways;
   Int l2_size, l2_ways;
   Int has_mark_cache, mark_cache_size, mark_cache_ways;
   Int line_size, word_size, page_size;
   Int l1_cycles, l2_cycles, memory_cycles;
} Design;

/* The counts for one kind of traffic. An access that spans lines misses at most once at each
   level. */
typedef struct {
   ULong accesses, l1_misses, l2_misses;
} Traffic;

typedef struct {
   const Design *design;
   UInt bits_per_word; /* for both of its marks; 0 on the machine without marks */
   UInt line_shift, word_shift;
   Cache l1, l2, mark_cache;
   Traffic data;
   Traffic lookups; /* of the marks of the words that the program accesses */
   Traffic writes;  /* of memory marks, when an area begins or ends */
} Machine;

/* `marks` is 2, 4, 16 or 256, or 0 for none. */
Machine make_machine(const Design *design, UInt marks, Reserve reserve);

/* The program reads or writes these bytes, at least one. */
void machine_access(Machine *machine, Addr addr, SizeT size);

/* Stores the memory marks of the words that hold these bytes, 64 bits of the array at a time. */
void machine_write_words(Machine *machine, Addr start, SizeT size);
/* Stores one entry of the page table for each of `count` pages. */
void machine_write_pages(Machine *machine, UWord first_page, UWord count);

/* What the writes of memory marks took, without the later misses that they caused. */
ULong writing_cycles(const Machine *machine);
/* Everything but the instructions' own cycles. */
ULong memory_cycles(const Machine *machine);
