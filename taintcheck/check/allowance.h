/* An allowance is a rule that lets a failed check pass, because correct programs do the same.
   allowances.c, at the top, lists them all. */
#pragma once

#include "check/access.h"
#include "marks/table.h"

/* An access that its mark does not allow. */
typedef struct {
   Pointer pointer;
   SizeT size;
   AccessKind kind;
   SizeT legal;    /* how many of its first bytes are legal; set for AT_LAST only */
   Range proposal; /* what a rule has worked out, for its `learn` */
} Access;

/* When the verdict asks a rule. One that has none of these is asked by the code that it
   concerns. */
#define LIVE(kind) (1U << (kind))
#define DEAD(kind) (1U << AREA_KIND_COUNT << (kind))
#define ANY_LIVE (LIVE(AREA_KIND_COUNT) - 1)
#define ANY_DEAD (ANY_LIVE << AREA_KIND_COUNT)
#define BEFORE_BINDING (1U << 30) /* the mark is a guess, which this access would bind */
#define AT_LAST (1U << 31)        /* a single instruction is about to be reported */
#define ELSEWHERE 0

typedef enum {
   PASSES,
   AS_UNMARKED, /* it gets the weaker check, as if the pointer had no mark */
   TRIED_AGAIN, /* `learn` has widened the area, or has given the access another mark */
} Outcome;

/* Only asks: it changes nothing but the access's `proposal`. */
typedef Bool AllowanceRule(Access *access);

typedef struct {
   const HChar *name;
   const HChar *reason;
   UInt occasions;
   Outcome outcome;
   AllowanceRule *applies;
   void (*learn)(Access *access); /* may be NULL; runs once the rule has applied */
} Allowance;

/* Call from pre_clo_init. Adds --disable-allowance. */
void allowances_use(const Allowance *table, UInt count);

/* Finds the first allowance after `previous`, which may be NULL, that applies. Counts it, and lets
   it learn. */
const Allowance *use_next_allowance(const Allowance *previous, UInt occasion, Access *access);

/* The same for one rule, whose occasions are ELSEWHERE. */
Bool is_allowed(AllowanceRule *rule, Access *access);

void allowances_print_counts(void);

static inline Bool is_word_read(const Access *access) {
   return access->kind == ACCESS_READ && access->size == sizeof(Addr) &&
          access->pointer.addr % sizeof(Addr) == 0;
}
