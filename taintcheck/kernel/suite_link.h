/* Sends a checked program's reports to `taintcheck --suite`; see base/suite_protocol.h. */
#pragma once

#include "base/suite_protocol.h"

#include "pub_tool_basics.h"

/* Returns a descriptor for the log and the XML, or -1 if the suite has ended. */
Int connect_to_suite(const HChar *name);

void send_to_suite(MessageType type, const HChar *bytes, SizeT count);

/* Call just before an execve that cannot be taken back. It ends the XML, and has the suite see the
   program that starts. */
void leave_suite(const HChar *next_program);
