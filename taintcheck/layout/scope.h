/* Where the walk over a unit's entries stands. */
#pragma once

#include "layout/compilation.h"
#include "layout/locations.h"
#include "layout/output.h"

typedef struct {
   bool variables, inlines, types, all_types;
} Wanted;

typedef struct {
   Wanted wanted;
   Origin origin;
   bool has_types; /* false with -g1, which describes functions but not their locals */
   size_t fixed_locals, moving_locals; /* with one place in the frame; in a register, or listed */
} Unit;

/* An object that may lie in the frame, though DWARF gives it no place. */
typedef struct {
   uint64_t size;
   uint64_t scope_start, scope_end; /* of a variable that cannot share with its block's; else 0 */
} Unplaced;

/* An out-of-line function. */
typedef struct {
   Origin origin;
   Place frame_base;
   Array variables;         /* those of size 0 are dropped in the end */
   Array parts;             /* each a PLACE_PART */
   Array unplaced;          /* each an Unplaced, in optimised code */
   Array objects;           /* likewise, for what inlined C++ works on */
   Array inlined;           /* each a TableScope, as in TableFunction */
   Array calls, candidates; /* for notes.c */
   /* The latest block whose code has been put in the table, and where. */
   const void *listed_block;
   uint32_t first_scope, scope_count;
} Function;

typedef struct {
   Unit *unit;
   Function *function;  /* NULL outside code that the linker kept */
   Dwarf_Die *declarer; /* the innermost function, inlined or not; NULL at file scope */
   Dwarf_Die *block;    /* the innermost entry with code */
   uint64_t start, end; /* which span that code */
   bool is_inner, is_inlined, is_in_destructor;
   unsigned depth;
} Scope;

/* Steps through the ranges of an entry that the linker kept. Start from all zeros. */
typedef struct {
   ptrdiff_t position;
   Dwarf_Addr base, start, end;
} CodeRange;
bool next_code_range(Dwarf_Die *die, CodeRange *range);

/* As a string of the table; 0 if `die` is NULL or has no name. */
uint32_t name_of(Dwarf_Die *die);
/* Looks in the entry's abstract origin and specification too. */
Dwarf_Word number_of(Dwarf_Die *die, unsigned name);
