/* Keeps function names and source lines for stacks that run through an unloaded library. */
#pragma once

void keep_names_init(void);

/* Call before any stack is printed, or matched with a suppression. */
void name_unloaded_stacks(void);
