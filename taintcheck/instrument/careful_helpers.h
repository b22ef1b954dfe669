/* Follows unset bits through VEX's helpers that have effects, such as those for `fxsave` and AES.
 */
#pragma once

#include "amd64/unset_registers.h"
#include "instrument/translation.h"

RegisterParts parts_written_by_helpers(const IRSB *block);

/* After the call. */
void follow_helper(Translation *translation, const IRDirty *call);
