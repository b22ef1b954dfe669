/* Segmentation faults: those that need a report first, and those that the tool must raise. */
#pragma once

#include "pub_tool_basics.h"

/* The running instruction has had its report, and needs no second one if it now faults. */
void faults_note_report(void);

/* Makes the running instruction fault at `addr`. Only for calls from generated code. */
void raise_segv(Addr addr);
