/* The machine code that takes the place of telltale loads and stores in VEX's output. */
#pragma once

#include "pub_tool_basics.h"
#include "pub_tool_tooliface.h"

/* A displacement within WINDOW of one of these three is a telltale. The first is the distance from
   the base of GS to the shadow, so such an access only needs the GS prefix. */
#define SHADOW_DISPLACEMENT 0x7B3C0000L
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

/* What the store at OPERATION_DISPLACEMENT plus its number stands for. */
typedef struct {
   OperationKind kind;
   Int offset; /* to add to the address */
   void *function;
   UWord constant; /* the function's third argument */
   Int size;       /* of the access that is checked */
} Operation;

#define MAX_OPERATIONS 1024

/* The block that is being translated. */
typedef struct {
   Bool is_on; /* False leaves VEX's code as it is */
   Operation operations[MAX_OPERATIONS];
   UInt operation_count;
   UInt replacements; /* how many telltales there are to find */
   Bool uses_vectors;
} LoweredBlock;

extern LoweredBlock lowered;

/* Before and after VEX translates a block. The second is False if the code does not fit. */
void begin_emitting(void);
Bool finish_emitting(VexTranslateArgs *arguments);
