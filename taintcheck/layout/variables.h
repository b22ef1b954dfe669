/* Adds a variable or parameter to the table, if it has a place that the tool can use. */
#pragma once

#include "layout/scope.h"

void read_variable(Dwarf_Die *variable, const Scope *scope);
