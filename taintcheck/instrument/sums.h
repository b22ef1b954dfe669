/* Splits an instruction's expression into the terms of a sum, to see which register or constant an
   address is based on. */
#pragma once

#include "amd64/registers.h"
#include "areas/site.h"

#include "pub_tool_tooliface.h"

typedef enum {
   HOLDS_ANYTHING,
   HOLDS_THREAD_POINTER, /* or the start of a library's TLS block */
   HOLDS_THREAD_OFFSET,  /* perhaps: a negative constant, or a word from a fixed address */
} Holding;

typedef enum {
   INDEX_PLAIN,   /* extended from fewer bits, a call's result, or unknown */
   INDEX_LOWERED, /* a constant has been subtracted from it, in 64 bits */
   INDEX_WIDE,    /* loaded or otherwise computed in 64 bits */
} IndexKind;

/* What is known so far in a run: a sequence of decoded instructions with no jump in it. */
typedef struct {
   IRSB *block;
   Object *object; /* NULL in code whose locals and globals get no marks */
   Addr start;     /* of its first instruction */
   Addr ip;
   UInt length;
   Bool has_moved_rsp;    /* in this instruction: VEX does `bt` on a scratch word of the stack */
   Bool has_negated;      /* by a `neg`, or the `xor` that clears a register to subtract from */
   Bool ends_on_equality; /* its last instruction is `je` or `jne` */
   Bool is_plain;         /* known to be unoptimised */
   Bool has_vacatings;    /* its function is optimised, and may have slots that fall empty */
   struct FramePlan *plain_frame; /* NULL unless this instruction is in unoptimised code */
   Bool may_fold_biases;          /* see hidden_biases.h; without it, `index_kinds` are all plain */
   IRExpr *compared;
   IRExpr **definitions; /* of each temporary */
   Holding holdings[GENERAL_REGISTERS];
   IndexKind index_kinds[GENERAL_REGISTERS];
   /* The run starts with a TLS block's address in a register, so even an offset of 0 names a
      variable. */
   Bool has_tls_block;
   Site *sites[GENERAL_REGISTERS];    /* for each register, the site whose result it still holds */
   Int spilled_at[GENERAL_REGISTERS]; /* the offset from RBP where each was last stored, or 0 */
} Run;

typedef struct {
   Long constant;
   UInt rsp_terms, rbp_terms;
   IRExpr *thread_pointer, *thread_offset; /* the terms themselves, or NULL */
   UInt other_terms;
   IndexKind index_kind;   /* the greatest among the other terms */
   IRExpr *first_register; /* the first term that is a register other than RSP, or NULL */
} Sum;

Sum sum_of(const Run *run, IRExpr *expression);

/* Follows temporaries to the expression that defines them. */
IRExpr *definition_of(const Run *run, IRExpr *expression);

/* The offset of the general register that `expression` reads whole, or -1. */
Int register_read_by(const Run *run, IRExpr *expression);

Holding holding_of(const Run *run, IRExpr *expression);
