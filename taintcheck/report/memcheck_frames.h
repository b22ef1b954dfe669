/* Makes suppressions that were written for Memcheck match our stacks. Inside a replaced function,
   the two tools show different innermost frames. */
#pragma once

#include "report/suppression_file.h"

/* Visits a copy of `entry` for each way in which we could show the same error, with the innermost
   frames rewritten. No copy has more frames than `entry`, and each lasts only for its visit. */
void for_each_counterpart(const Suppression *entry, SuppressionVisitor visit, void *context);
