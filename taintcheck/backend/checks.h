/* Selects the checks of accesses, and merges those of one pointer. */
#pragma once

#include "backend/operation.h"

/* Call where a helper may have changed the mark table. */
void forget_checks(void);
void note_exit_between_checks(void);

/* The arguments are the address, its mark and the access's shape. */
void select_check(const Value *arguments, Int size);
