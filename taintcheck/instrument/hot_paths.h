/* The second tier: finds the paths that the program takes most, and has traces made of them. */
#pragma once

void hot_paths_init(void);
