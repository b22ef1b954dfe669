/* An error as the core stores it. Shared by the files in this folder only. */
#pragma once

#include "report/facts.h"
#include "report/losses.h"

#include "pub_tool_errormgr.h"

typedef enum {
   ERROR_READ,
   ERROR_WRITE,
   ERROR_FREE,
   ERROR_MISMATCH,
   ERROR_SYSCALL,
   ERROR_JUMP,
   ERROR_OVERLAP,
   ERROR_POOL,
   ERROR_CLIENT_CHECK,
   ERROR_UNMARKED_READ,
   ERROR_UNMARKED_WRITE,
   ERROR_UNSET,
   ERROR_UNSET_CONDITION,
   ERROR_UNSET_ARGUMENT,
   ERROR_UNSET_BUFFER,
   ERROR_UNSET_CLIENT_CHECK,
   ERROR_FISHY,
   ERROR_SIZE_MISMATCH,
   ERROR_ALIGN_MISMATCH,
   ERROR_LEAK,
} ErrorType;

typedef struct {
   Pointer pointer;
   SizeT size;            /* of the access; or the size or alignment that the program passed */
   SizeT alignment;       /* that the block was allocated with; 0 for the default */
   const HChar *argument; /* for ERROR_FISHY: the argument's name */
   const HChar *remark;   /* a last line, or NULL */
   Addr source;           /* of an overlapping copy */
   Bool has_origin;       /* it is about an uninitialised value */
   UInt origin;
   Range buffer; /* that holds the value; may be empty */
   Scene *scene;
   const LossRecord *loss;
} ErrorDetails;

static inline const ErrorDetails *details_of(const Error *error) {
   return VG_(get_error_extra)(error);
}
