/* A conservative collector reads a stack or a data segment word by word, through every area on the
   way. It is known by where it starts. Each rule is for an aligned read of one word. */
#pragma once

#include "check/allowance.h"

AllowanceRule is_scan_from_scalar, is_scan_from_unknown;
AllowanceRule is_scan_from_context, is_scan_from_registers;
AllowanceRule is_scan_from_dead_local;

void note_scan(Access *access);
