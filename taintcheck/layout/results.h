/* The sizes of the structs that functions return. Each may become a temporary with no entry. */
#pragma once

#include "layout/compilation.h"
#include "layout/output.h"

/* For a function or a function type. */
void note_result(Dwarf_Die *function, Origin origin);
/* Call when every unit has been read. */
void set_result_excesses(void);

/* A variable that DWARF gives no place may lie in another's just as a result may. The arrays are
   those of one Function. */
void note_unplaced(Array *variables, Array *unplaced, Array *objects);
