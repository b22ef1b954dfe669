/* Runs the user's command to its end. */
#pragma once

/* Fills `results`, but for its findings. Afterwards the signals that would end the suite are still
   blocked, so that none cuts the writing of the results short. */
void run_command(char **words);
