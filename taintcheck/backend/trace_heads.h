/* Keeps the traces, and the jumps between them and the blocks.

   A trace takes the place of its first block, its *head*, whose first instruction is made a jump to
   it. Traces lie in memory of their own, which the core knows nothing of. When it discards a block
   that any of them has taken in, they are all dropped. */
#pragma once

#include "amd64/assembler.h"

typedef struct {
   UChar *code, *body; /* the second lies after the count */
   UInt block_count;
   Addr blocks[];
} Trace;

/* For each block that sampling has met, or that a trace holds or leads to. */
typedef struct Head {
   struct Head *next; /* these two are the hash table's */
   Addr ip;
   UChar *block; /* its code, once it has been looked up */
   Trace *trace;
   struct Link *links;
   Bool is_taken_in;
   Bool is_unfit; /* no trace can hold it */
   /* For instrument/hot_paths.c. */
   UChar bursts;
   UInt latest_burst, heat;
} Head;

/* Changes whenever the traces are dropped. */
extern UInt era_of_traces;

/* Call from pre_clo_init. */
void watch_discards(void);

Head *head_at(Addr ip);
/* The head's block; NULL if the core has not translated it. */
UChar *block_of(Head *head);

/* Where the next code goes. */
extern Assembler trace_code;
/* Whether there is room for that many more bytes of code, and for as many of data. */
Bool has_room_for_trace(SizeT size);
/* May drop all traces, so generated code must not be running. True if it has. */
Bool make_room_for_trace(void);
Bool is_in_code_of_traces(const UChar *code);
/* Lasts as long as the traces do. */
void *allocate_with_traces(SizeT size);

/* For the code of any block. */
static inline Bool has_trace(const UChar *block) { return *block == OP_JUMP; }

/* False if the trace lies too far from its head. */
Bool install_trace(Head *head, Trace *trace);
/* The trace that is running still runs on to its next way out. */
void remove_trace(Head *head);
void drop_traces(void);

/* Puts a jump to the program's address, which finds its code when it is first taken. */
void put_link(Assembler *code, Addr target);
/* Generated code calls this then. NULL if there is no code yet. */
const UChar *make_link(Addr ip, UChar *end_of_link);

/* Traces hold that instruction's slow paths from now on, and do not leave for them. */
void note_common_slow_path(Addr ip);
Bool has_common_slow_path(Addr ip);
