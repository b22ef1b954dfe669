/* Writes the results as JUnit XML, with a failed test case for each finding. */
#pragma once

#include <stdio.h>

void write_junit(FILE *out);
