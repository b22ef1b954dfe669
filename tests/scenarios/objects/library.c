/* A library for the tests to load. */
int library_table[6] = {1};
__thread long library_counts[4];

long *counts(void);
long *counts(void) { return library_counts; }
