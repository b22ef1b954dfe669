/* Starts a program for `taintcheck --suite`, so that it looks as it would natively. */
#pragma once

#include "pub_tool_basics.h"

/* Call before the core reads its flags. With --suite among them, this does not return. */
void read_suite_flags(HChar **arguments);
void suite_flags_register(void);

/* The name of the suite's socket. Only for use if `options.is_in_suite`. */
const HChar *suite_socket(void);

/* Takes the LD_PRELOAD that the core has added out of the environment for the next program. */
void restore_environment(HChar **environment);

/* Answers SUITE_LIST_FLAG, if that was given. */
void list_flags_for_suite(void);
