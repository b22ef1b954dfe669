/* Gives the running thread's registers and memory to the models of analysis/. */
#pragma once

#include "amd64/register_model.h"

void list_registers(const Registers *registers, PartlyKnown known[GENERAL_REGISTERS]);
Bool read_partly_known(Addr addr, UInt size, PartlyKnown *found);
