/* The folder of results. */
#pragma once

#include <stdbool.h>

/* Every file that the suite writes has these words near its start. No other file is replaced. */
#define SIGNATURE "Written by taintcheck"
#define REMARKS_FILE "remarks.xml"

/* Makes the folder, or clears an earlier run's results out of it. Fails if it cannot be used. */
void prepare_results_folder(void);

/* Adds to a file in the subfolder for the processes' XML. False, with errno set, if it cannot. */
bool append_to_xml_file(const char *name, const char *text);

/* Returns false, after a message, if a file could not be written. */
bool write_results(void);
