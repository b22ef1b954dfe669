/* Inside a replaced function, Memcheck's stack and ours differ in their innermost frames. */
#pragma once

#include "report/suppression_file.h"

/* Visits a copy of `entry` for each stack of ours that Memcheck would show as `entry` has it.
   No copy has more frames than `entry`, and each lasts only for its visit. */
void for_each_counterpart(const Suppression *entry, SuppressionVisitor visit, void *context);
