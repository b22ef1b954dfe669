/* The closing summary's line about how finely the main program's locals were told apart. */
#pragma once

void print_precision(void);
