/* An index that is never checked carries a write out of one block and into another. The address is
   in use, so Memcheck sees nothing wrong. */
#include <stdio.h>
#include <stdlib.h>

static int *new_table(void) { return calloc(100, sizeof(int)); }

static void count_visitor(int *visitors_by_age, int age) { visitors_by_age[age]++; }

int main(void) {
   int *visitors_by_age = new_table();
   int *tickets_by_seat = new_table();
   const int ages[] = {34, 7, 61, 150};

   for (int i = 0; i < 4; i++)
      count_visitor(visitors_by_age, ages[i]);

   int sold = 0;
   for (int seat = 0; seat < 100; seat++)
      sold += tickets_by_seat[seat];
   printf("No ticket was sold, and the count of tickets is %d.\n", sold);

   free(tickets_by_seat);
   free(visitors_by_age);
   return 0;
}
