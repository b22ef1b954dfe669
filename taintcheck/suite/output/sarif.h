/* Writes the results as SARIF 2.1.0, for code scanning and editors. */
#pragma once

#include <stdio.h>

void write_sarif(FILE *out);
