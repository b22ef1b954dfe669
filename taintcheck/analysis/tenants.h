/* What lifetimes.c works with. Only the files of this folder may include this.

   A tenant is a variable or a temporary in a watched slot. Its "own code" is its block for a
   variable, and its destructor for a temporary. Sets of tenants are words with one bit for each, so
   that one pass over the function serves them all. */
#pragma once

#include "analysis/lifetimes.h"
#include "analysis/model.h"

typedef ULong TenantSet;
enum { MOST_TENANTS = 64 };

/* In a crowded slot, one bit stands for several. */
typedef struct {
   const Variable *variable; /* NULL for a temporary */
   Int start, end;
   UInt slot;
   UInt last_line;           /* of its calls, in the function that declares it */
   const Step *inlined_call; /* one of its calls that lies in inlined code, or NULL */
} Tenant;

typedef struct {
   /* From DWARF, and from the uses of the frame. */
   TenantSet inside;  /* the step is in their own code */
   TenantSet touches; /* it reads, writes or hands on their slot */
   TenantSet fills;   /* it may start the life of something else there */
   TenantSet hands_on;
   UInt inlined;                          /* the innermost inlined call, as a note from 1; or 0 */
   UInt first_statement, statement_count; /* the notes of those that start here */

   /* The results, for just before the step runs. */
   TenantSet ahead;   /* their own code can still follow, in this round of any loop */
   TenantSet ended;   /* their lives are surely over */
   TenantSet absent;  /* no path has been through their own code */
   TenantSet fenced;  /* on some path, a call has come since their ends */
   TenantSet exposed; /* their slot's address has been handed on since their own code ran */
   TenantSet due;     /* the step is the first of use since their ends */
} StepFacts;

typedef struct Lifetimes {
   WatchedSlot slots[MOST_WATCHED_SLOTS];
   TenantSet tenants_of[MOST_WATCHED_SLOTS];
   UInt slot_count;
   Tenant tenants[MOST_TENANTS];
   UInt tenant_count;
   TenantSet temporaries;
   UInt *enclosing;   /* for each note of an inlined call, as `inlined` in StepFacts */
   StepFacts facts[]; /* one for each step; missing if there are no tenants */
} Lifetimes;

/* Finds the slots and tenants, and fills in the first half of the facts. */
Lifetimes *find_tenants(const Analysis *analysis);

static inline StepFacts *facts_of(const Analysis *analysis, const Step *step) {
   return &analysis->lifetimes->facts[step - analysis->steps];
}

/* Whether the step, or an inlined call that it lies in, is on a line from `first` to `last`. */
Bool is_on_lines(const Analysis *analysis, const Step *step, UInt first, UInt last);

/* Whether it reaches memory by a pointer or an index, and so may be checked. */
Bool is_indirect_access(const Analysis *analysis, const Step *step);

/* The tenants that the step is surely no part of, given that DWARF counts it to none of them. */
TenantSet surely_outside(const Analysis *analysis, const Step *step);

/* Whether the code from `after` on may be the end of the variable's block, merged with like code of
   another. `before` runs just before it, and is the last step that is surely the block's. */
Bool may_be_merged_tail(const Analysis *analysis, UInt tenant, const Step *before,
                        const Step *after);
/* The same for the end of a destructor, which may be merged with like code at any level. */
Bool may_be_merged_destructor(const Analysis *analysis, UInt tenant, const Step *before,
                              const Step *after);
/* Whether the tenant's code sets a register after the last call or branch up to `last`, the end of
   a basic block. That is for a call in the code that follows. */
Bool prepares_call_at_end(const Analysis *analysis, UInt tenant, const Step *last);
/* For each step, whether it is a call that has the line and the target of another. */
Bool *find_copied_calls(const Analysis *analysis);

/* A register in DWARF's numbering, or NO_REGISTER. */
UInt register_of_note(const TableNote *note);
/* False if the note's `base` is at no known distance from the CFA. */
Bool offset_of_note(const Analysis *analysis, const TableNote *note, Long *offset);
