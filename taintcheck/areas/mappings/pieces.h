/* The stretches of memory that the program has mapped, found by address. A piece is what is left in
   one place of what one system call has mapped. Pieces never overlap. */
#pragma once

#include "base/range.h"
#include "marks/threads.h"

/* A system call that has mapped or unmapped memory. */
typedef struct {
   const HChar *name;
   UInt stack; /* as the core's ExeContext number */
   ThreadTag thread;
} MappingCall;

/* What one call has mapped. */
typedef struct {
   MappingCall call;
   Range range;
   const HChar *file; /* NULL for anonymous memory. Equal names share an address. */
   Bool is_shared;
} Making;

typedef struct {
   Range range;
   struct MappedArea *area;
   Making making;
} Piece;

UInt piece_count(void);
/* Each returns NULL if there is none. */
Piece *piece_at(Addr addr);
Piece *first_piece_in(Range range);

/* Its range must be free. */
void piece_add(Piece piece);
/* Removes what lies in the range, and calls `removed` after each part has gone. */
void pieces_cut(Range range, void (*removed)(const Piece *part));
