/* --hardware-model=yes: estimates what marks would cost in a processor that had them built in.
   With the flag off, nothing here runs after a block has been translated. */
#pragma once

#include "hardware/flags.h"
#include "hardware/model.h"
#include "marks/registers.h"

#include "pub_tool_tooliface.h"

/* The model of this run. */
extern Model hardware;

/* These four do nothing, and return what they were given, unless the flag is on. */
void hardware_init(void);
/* Adds calls that feed the model to a block that has not been instrumented. */
IRSB *hardware_observe_block(IRSB *block);
/* `service` may be NULL. The result does its work, and then feeds the model. */
Service hardware_observe_service(UInt number, Service service);
void hardware_print(void);
