/* Does next to nothing, so its time is that of starting and ending. */
#include <stdio.h>

int main(void) { puts("started"); }
