/* What the instrumenter knows about the block that it is rewriting. */
#pragma once

#include "amd64/registers.h"
#include "instrument/builder.h"

#include "pub_tool_tooliface.h"

#include "libvex_guest_amd64.h"

typedef struct {
   /* The shadow temporary of a 64-bit or vector value. */
   IRExpr *mark;
   /* A narrower value has no mark, but may be a piece of a pointer on its way from a load to a
      store. This is the same piece of that pointer's mark. */
   IRExpr *fragment;
   /* The value is `base + offset`; base is NULL where it is not known to be such a sum. */
   IRExpr *base;
   Long offset;
   IRExpr *definition;
   Bool is_needed; /* something uses its mark */
   /* The stack pointer, frame pointer or thread pointer, plus a constant. */
   Bool is_trusted;
} Temp;

enum { REMEMBERED_ADDRESSES = 8 };

#define STATE_WORDS (sizeof(VexGuestAMD64State) / 8)

typedef struct {
   IRSB *out;
   Temp *temps;
   IRTemp temp_count;        /* those that instrumentation adds have no Temp */
   Bool is_for_own_back_end; /* which has an instruction sequence of its own for a check */
   /* At most one of these two holds; see quick.h and careful.h. */
   Bool is_quick;
   struct Unset *unset;                   /* for each temporary of a careful block; else NULL */
   IRExpr *checked[REMEMBERED_ADDRESSES]; /* the latest addresses that it has checked to be set */
   UInt checked_count;
   Addr ip;
   Bool has_stored;        /* the present instruction has */
   Bool is_generated_code; /* the program has made it while running, as a JIT compiler does */
   Addr stored_ip;         /* what RIP holds at this point */
   Bool stores_fragments;  /* some store could use one */
   Bool shuffles_halves;   /* builds a 64-bit lane from 32-bit ones */

   /* What the shadow registers hold at this point, where that is known. */
   Bool is_known[STATE_WORDS];
   IRExpr *held_mark[STATE_WORDS];
   IRExpr *held_fragment[GENERAL_REGISTERS];
} Translation;

static inline const Temp *temp_of(const Translation *translation, const IRExpr *atom) {
   static const Temp constant;
   return atom->tag == Iex_RdTmp && atom->Iex.RdTmp.tmp < translation->temp_count
             ? &translation->temps[atom->Iex.RdTmp.tmp]
             : &constant;
}

static inline IRExpr *mark_of(const Translation *translation, const IRExpr *atom) {
   return temp_of(translation, atom)->mark;
}

static inline Bool carries_mark(IRType type) {
   return type == Ity_I64 || type == Ity_V128 || type == Ity_V256;
}

static inline Bool is_narrow(IRType type) {
   return type == Ity_I8 || type == Ity_I16 || type == Ity_I32;
}

/* The type that holds the shadow of a value in memory or in a register. */
static inline IRType shadow_type(IRType type) {
   return type == Ity_F32 ? Ity_I32 : type == Ity_F64 ? Ity_I64 : type;
}

/* What goes into the shadow where `atom` is stored; NULL for zeros. */
static inline IRExpr *stored_marks(const Translation *translation, const IRExpr *atom) {
   const Temp *temp = temp_of(translation, atom);
   IRType type = type_of(translation->out, atom);
   if (carries_mark(type))
      return temp->mark;
   return temp->fragment && type_of(translation->out, temp->fragment) == type ? temp->fragment
                                                                              : NULL;
}
