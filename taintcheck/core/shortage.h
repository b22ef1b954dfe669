/* Where the core runs out of room. Neither event returns. */
#pragma once

void on_too_many_mappings(void);
void on_out_of_memory(void);
