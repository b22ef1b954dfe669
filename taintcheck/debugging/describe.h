/* Answers about one address or pointer, in the words of a report. */
#pragma once

#include "marks/mark.h"

void print_memory_at(Addr addr);
void print_pointer(Pointer pointer);
