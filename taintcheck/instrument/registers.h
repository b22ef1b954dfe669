/* Shadow registers, which hold the marks of the vector registers and of every general register
   except RSP. */
#pragma once

#include "amd64/instruction.h"
#include "amd64/registers.h"
#include "instrument/translation.h"

#include "pub_tool_tooliface.h"

static inline Bool is_vector_register(Int offset) {
   return offset >= REGISTER(YMM0) && offset < REGISTER(FTOP);
}

static inline Bool has_shadow_register(Int offset) {
   return (is_general_register(offset) &&
           register_number(offset) != register_number(REGISTER(RSP))) ||
          is_vector_register(offset);
}

void shadow_get(Translation *translation, Temp *result, Int offset, IRType type);
void shadow_put(Translation *translation, Int offset, IRExpr *value);

/* After a helper call that writes registers. One of VEX's helpers needs their marks cleared. One of
   ours sets the marks itself, so we only forget what we knew of them. */
void clear_written_registers(Translation *translation, const IRDirty *call);
void forget_registers(Translation *translation);
