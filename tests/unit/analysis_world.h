/* A small program for the analysis to read: functions in assembly, with as much of their unwind
   rules and DWARF as a test gives them. */
#pragma once

#include "property.h"

#include "objects/dwarf/variables.h"
#include "objects/frame_rules.h"

/* Assembles a function. Each `1:` to `8:` in it is a place that `at` returns, and `9:` starts a
   part that the compiler has moved away. `data` follows it, and may name those labels. */
#define FUNCTION_WITH(text, data)                                                                  \
   ({                                                                                              \
      const Addr *labels;                                                                          \
      __asm__(".pushsection .text.analysed, \"ax\"\n"                                              \
              "1: 2: 3: 4: 5: 6: 7: 8: 9: int3\n"                                                  \
              "100: " text "\n101: int3\n.balign 8\n" data "\n.popsection\n"                       \
              ".pushsection .data\n.balign 8\n"                                                    \
              "102: .quad 100b, 1b, 2b, 3b, 4b, 5b, 6b, 7b, 8b, 9b, 101b\n.popsection\n"           \
              "lea 102b(%%rip), %0"                                                                \
              : "=r"(labels));                                                                     \
      load_function(labels);                                                                       \
   })
#define FUNCTION(text) FUNCTION_WITH(text, "")

/* Makes it the only function of the program. */
FunctionShape *load_function(const Addr *labels);
Addr at(UInt label);

/* Gives the function DWARF, as optimised C from a compiler with those traits. */
void describe(UInt traits, Variable *variables, UInt count);
/* One that lives from one label up to another. */
Variable variable_between(UInt start, UInt end, Int offset, UInt size);
