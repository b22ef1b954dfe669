/* Prints the lines of the final summary that say how precisely the main program's locals and
   globals were checked. */
#pragma once

void print_precision(void);
