/* Gives our own parts of a block better machine code than VEX can.

   VEX would spill every live register round each slow-path call, and needs three instructions to
   reach the shadow. So, once it has finished optimising, we turn those parts into plain loads and
   stores with telltale displacements. VEX allocates registers for them as usual, and emit.c then
   replaces each with the real code. The GS segment, which Valgrind leaves free, points at the mark
   table. */
#pragma once

#include "instrument/builder.h"
#include "marks/address_space.h"

/* A shadow access keeps its displacement, which is right for GS. */
#define SHADOW_DISPLACEMENT ((Long)MARK_TABLE_SIZE)
#define WINDOW 0x10000L
#define TABLE_DISPLACEMENT (SHADOW_DISPLACEMENT + 2 * WINDOW)
#define OPERATION_DISPLACEMENT (SHADOW_DISPLACEMENT + 4 * WINDOW)

static inline Bool is_in_window(Long displacement, Long centre) {
   return (ULong)displacement - centre + WINDOW < 2 * WINDOW;
}

typedef enum {
   OPERATION_CHECK, /* the store's address is the access's, and its value is the mark */
   OPERATION_CALL,  /* its base and index are the arguments; it calls unless the value is 0 */
} OperationKind;

typedef struct {
   OperationKind kind;
   Int offset; /* to add to the address */
   void *function;
   UWord constant;
} Operation;

#define MAX_OPERATIONS 1024

/* The block that is being translated. */
typedef struct {
   Operation operations[MAX_OPERATIONS];
   UInt operation_count;
   UInt replacements; /* how many instructions emit.c must find */
   Bool uses_vectors;
} LoweredBlock;

extern LoweredBlock lowered;

/* Lowering stays off if the flags say so or the system does not let us set GS. */
void lowering_init(void);
Bool lowering_is_on(void);

/* VEX's final pass over the block, which is made of trees by then. */
IRSB *lower_block(IRSB *block);
