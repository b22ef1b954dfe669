/* Writes the results as index.html, which needs no other file and no network. */
#pragma once

#include <stdio.h>

void write_page(FILE *out);
