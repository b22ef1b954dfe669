/* For the hardware model: the bytes that a replaced string function has touched, worked out from
   its arguments and result. */
#pragma once

#include "base/range.h"
#include "preload/string_list.h"

#include "pub_tool_basics.h"

#define NUMBER_OF(name, kind, signature) STRING_##name,
typedef enum { STRING_FUNCTIONS(NUMBER_OF) STRING_FUNCTION_COUNT } StringFunction;
#undef NUMBER_OF

#define FOOTPRINT_RANGES 3

/* The ranges are walked in step with each other. Those not needed are empty. */
typedef struct {
   Range ranges[FOOTPRINT_RANGES];
} Footprint;

typedef struct {
   UWord arguments[4];
   UWord result;
} FinishedCall;

Bool has_footprint(StringFunction function);
/* Reads only bytes that the function has just read or written, so it cannot fault. */
Footprint footprint_of(StringFunction function, const FinishedCall *call);
