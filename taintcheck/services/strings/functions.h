/* Declares the service serve_NAME for each replaced function NAME. */
#pragma once

#include "amd64/registers.h"
#include "preload/string_list.h"

#define DECLARE_SERVICE(name, kind, signature) void serve_##name(Registers *call);
STRING_FUNCTIONS(DECLARE_SERVICE)
#undef DECLARE_SERVICE
