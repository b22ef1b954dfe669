/* What .eh_frame and a function's prologue say about its stack frame.
   The CFA is the stack pointer as it was before the call, so the return address is at CFA - 8. */
#pragma once

#include "amd64/prologue.h"
#include "base/cursor.h"

#include "pub_tool_basics.h"

typedef enum {
   CFA_FROM_RSP,   /* RSP + cfa_offset */
   CFA_FROM_RBP,   /* RBP + cfa_offset */
   CFA_BEHIND_RBP, /* the word at RBP + cfa_offset: GCC's realigned frames */
   CFA_OTHER
} CfaKind;

/* One entry of .eh_frame: a function, or a part of one that the compiler moved away. */
typedef struct {
   Addr start, end;
   Addr exception_table; /* 0 if it has none */
   Bool is_outermost;    /* has no return address: _start, clone */
   Bool is_signal_frame;
   Bool has_landing_pads;   /* for exceptions */
   Bool is_fragment;        /* starts with its frame already built, as a .cold part does */
   Bool uses_frame_pointer; /* the CFA follows RBP in some row */
   Bool has_cfa_behind_rbp;
   UChar asked, answers; /* one bit for each question that analysis/idioms.c remembers */
   UInt saved_bytes;     /* the return address and the registers pushed right below it */
   UInt deepest_offset;  /* the greatest CFA - RSP in any row */
   UInt body_offset;     /* CFA - RSP once the prologue is done; 0 if unknown or realigned */
   Prologue prologue;

   /* What other modules know about the function. Each is NULL until its owner sets it. */
   struct FramePlan *plan;
   struct Analysis *analysis;
   struct Outline *outline;
   struct FrameVariables *variables;
} FunctionShape;

typedef struct {
   FunctionShape *function; /* one for each entry, valid for the rest of the run */
   CfaKind cfa_kind;
   Int cfa_offset;
} FrameRule;

/* The rule in force just before the instruction at `ip` runs. False if there is none. */
Bool frame_rule_at(Addr ip, FrameRule *rule);

/* The function that holds `ip`, or NULL. */
FunctionShape *function_at(Addr ip);

/* From the start of the function's exception table on; empty if that cannot be read. */
Bytes exception_table_of(const FunctionShape *function);
