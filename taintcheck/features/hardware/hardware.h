/* --hardware-model=yes: estimates what marks would cost in a processor that had them built in.
   With the flag off, nothing here runs after a block has been translated. */
#pragma once

#include "amd64/registers.h"
#include "features/feature.h"
#include "features/hardware/model.h"

#include "pub_tool_tooliface.h"

/* The model of this run. */
extern Model hardware;

extern const Feature hardware_feature;

/* Adds calls that feed the model to a block that has not been instrumented. */
IRSB *hardware_observe_block(IRSB *block);
/* Returns a wrapper that runs the replaced function, and then feeds its accesses to the model. */
Service hardware_observe_service(UInt number, Service service);
