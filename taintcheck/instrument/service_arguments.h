/* The registers that a service reads and writes. It is a call to the tool, so the IR does not show
   them. A marker before the call has the service's number. */
#pragma once

#include "amd64/unset_registers.h"
#include "instrument/translation.h"

/* The result, the error number, and whether the library must do the work. */
#define SERVICE_RESULTS (1ULL << RAX | 1ULL << RDX | 1ULL << R11)

IRStmt *service_marker(UInt number);
Bool is_service_marker(const IRDirty *call);
RegisterParts arguments_of_service(const IRDirty *marker);

/* False if the call is no such marker. */
Bool instrument_service_marker(Translation *translation, const IRDirty *call);
