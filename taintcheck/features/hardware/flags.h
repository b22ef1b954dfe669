/* The hardware model's flags. */
#pragma once

#include "features/hardware/machine.h"

extern Int hardware_is_modelled;
extern Design hardware_design;

void hardware_add_flags(void);
/* Ends the run, with the cause, if the flags together describe a cache that cannot be built. */
void hardware_check_flags(void);
