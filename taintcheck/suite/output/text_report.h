/* The results as text: in brief for the terminal, and whole for report.txt. */
#pragma once

#include "suite/merge/findings.h"

#include <stdio.h>

/* Goes to standard error. */
void print_summary(void);
void write_text_report(FILE *out);

/* Returns a finding with every frame of each of its sites, for the caller to free. */
char *whole_text_of(const Finding *finding);
