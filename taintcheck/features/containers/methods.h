/* Tells which functions are methods of the standard containers. */
#pragma once

#include "analysis/variables.h"

typedef struct {
   Addr entry;
   MethodRole role;
   const TableContainer *type; /* NULL if its layout is not known */
   const HChar *type_name;
   /* An unoptimised method keeps `this` in its frame, at that offset from the CFA; 0 if the frame
      is realigned. One in the C++ library is optimised, and known by its symbol alone. */
   Bool is_in_library;
   Int this_offset;
} Method;

void methods_init(void);

/* The method that holds `ip`, or NULL. The record lasts until the next call. */
const Method *method_at(Addr ip);

/* The variables of a function. NULL if their offsets would not count from its CFA. */
const FrameVariables *variables_from_cfa(const FunctionInfo *function);

/* The size of an element, also where DWARF omits it. 0 if the code does not show it either. */
SizeT element_size_for(Addr ip);
