/* Which programs are checked: those under the current folder, with --check and less --skip. */
#pragma once

#include "suite/run/launch.h"

/* Fails if a --check names nothing that could be checked. */
void prepare_choice(void);

/* The real path of the program to check, for the caller to free; or NULL to leave it native. */
char *chosen_program(Launch *launch);

/* Adds a note for each option that has matched nothing, and one if Python has run unchecked. */
void explain_choice(void);
