/* What the command-line flags ask of a leak search. */
#pragma once

#include "features/leaks/leaks.h"

LeakSearch search_from_flags(void);
/* False if a search at the end of the run could neither print nor count anything. */
Bool is_final_search_wanted(void);
/* Has glibc and libstdc++ free their own blocks at exit, if anything would show the difference. */
void ask_runtime_to_free(void);
