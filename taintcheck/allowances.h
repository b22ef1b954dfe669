/* The table of every rule that lets a failed check pass. */
#pragma once

void allowances_register(void);
