/* Keeps the names and lines of code that has been unloaded. */
#pragma once

void keep_names_init(void);

/* Call before any stack is printed, or matched with a suppression. */
void name_unloaded_stacks(void);
