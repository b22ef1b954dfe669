/* A site is an instruction that forms the address of a local, a global or a thread-local from a
   constant. That is where a pointer to such an area gets its mark.

   The constant alone may not tell which area is meant: it can be the end of one and the start of
   the next, or a base that the compiler has biased out of its array. Such a site first hands out
   a guess: a mark of its own, which the first access through it binds to an area. */
#pragma once

#include "base/stats.h"
#include "marks/table.h"
#include "objects/frame_rules.h"
#include "objects/object.h"

typedef struct Site {
   struct Site *next; /* these two are the hash table's */
   UWord key;

   /* Generated code takes `mark`, after a call to renew it if `valid_for` is not the current frame
      or address. */
   ULong valid_for;
   Mark mark;

   Object *object;
   Addr ip;
   ULong code;   /* the bytes there, which the program may patch */
   UInt reloads; /* of the object, when `mark` was found */
   AreaKind kind;
   Long constant;
   Bool is_indexed;     /* adds a variable too */
   Bool is_passed;      /* its value is an argument of the next call, as it is */
   Bool is_only_passed; /* and has no other use */
   Bool is_returned;    /* its value is in RAX at a `ret` */
   Bool is_stored;
   Bool may_hide_bias; /* even in plain code; see instrument/hidden_biases.h */
   Bool is_settled;    /* no longer guesses */
   Bool is_literal;    /* its constant is a string's address */

   /* For a local. */
   FrameRule rule;
   Bool is_from_rsp;
   Bool is_access;      /* it reads or writes at the address, with an index */
   Bool is_plain;       /* settled on a cell at a fixed distance from the CFA, and has run since */
   Bool may_count_down; /* its index may be negative, as in `*(end - n)` */
   Bool is_loose; /* `constant` is only an estimate, as later instructions complete the address */

   struct Site *next_of_cell; /* that has settled on the same one */

   void *target; /* once it is settled, for the module that owns the area */
} Site;

/* No frame's handle and no address of a thread-local has this value. */
#define VALID_FOR_NOTHING 1

/* One record for each instruction, however often it is translated. */
Site *site_at(Object *object, Addr ip, AreaKind kind);
void sites_forget_cached_marks(AreaKind kind);

/* The runtime's string functions run before they can be replaced, and it walks stacks and tables
   in ways that no rule covers. In a static program it must be known which part is the runtime. */
static inline Bool object_gets_marks(const Object *object) {
   return object && !object->is_runtime && (!object->is_static || object->libc);
}

static inline Bool code_gets_marks(Addr ip) {
   return object_gets_marks(object_at(ip)) && !is_runtime_code(ip);
}

/* Whether `ip` lies in code that is known to be unoptimised. */
Bool is_plain_code(Object *object, Addr ip);

/* Whether the compiler may have moved the site's constant out of its array. */
Bool may_be_folded(const Site *site);

/* The owner's flag for an entry whose guess is still open. */
#define ENTRY_IS_GUESS (1U << ENTRY_OWNER_SHIFT)

static inline void open_guess(Mark mark) {
   info_of(mark)->flags |= ENTRY_IS_GUESS;
   mark_set_diverted(mark, True);
   stats.guessed_areas++;
}

/* Closes it with the bounds that it has. */
static inline void give_up_guess(Mark mark, UInt detail) {
   info_of(mark)->flags &= ~ENTRY_IS_GUESS;
   info_of(mark)->detail = detail;
   mark_set_diverted(mark, False);
}

void close_guess(Mark mark, Range range, UInt detail);

/* An area of at most this size is likely a scalar. */
#define SCALAR_SIZE 8

static inline Bool is_scalar_size(SizeT size) {
   return size <= SCALAR_SIZE && !(size & (size - 1));
}

typedef struct {
   Addr constant;
   Range own;   /* the area that holds the constant; empty if none does */
   Range below; /* the area that ends at the constant; empty if none does */
   Bool is_own_scalar;
   Bool may_fold_bias; /* the compiler may have moved the constant out of its array */
} Candidates;

typedef enum { BIND_OWN, BIND_BELOW, BIND_ELSEWHERE } Binding;

Bool is_ambiguous(const Candidates *candidates);
Binding binding_for(const Candidates *candidates, Addr first_access);
