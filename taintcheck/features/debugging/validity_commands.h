/* Memcheck's monitor commands for validity bits and addressability. Each takes the rest of the
   line, as VG_(strtok_r) has left it. */
#pragma once

#include "pub_tool_basics.h"

void xb_command(HChar **rest);
void get_vbits_command(HChar **rest);
void make_memory_command(HChar **rest);
void check_memory_command(HChar **rest);
