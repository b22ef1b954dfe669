/* The types of variables, with all that they hold or point to. */
#pragma once

#include <elfutils/libdw.h>

#include "layout/compilation.h"

/* Adds the variable's type to the table unless it is there, and returns its number or 0. */
uint32_t type_of(Dwarf_Die *variable, Origin origin);
