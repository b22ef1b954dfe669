/* Code that serves several functions. */
#pragma once

/* Leaves the ranges of functions sorted and disjoint. Call after lines_finish. */
void drop_doubtful_ranges(void);
