/* Built without optimisation: many small calls that pass the addresses of their locals. */
#include "kernel.h"

typedef struct {
   long low, high;
} Range;

static void split(const Range *whole, Range *left, Range *right) {
   long middle = whole->low + (whole->high - whole->low) / 2;
   *left = (Range){whole->low, middle};
   *right = (Range){middle, whole->high};
}

static void to_digits(long number, char *digits, int *count) {
   for (*count = 0; number; number /= 100)
      digits[(*count)++] = (char)(number % 100);
}

static void add_digits(const Range *range, long *sum) {
   if (range->high - range->low > 1) {
      Range left, right;
      split(range, &left, &right);
      add_digits(&left, sum);
      add_digits(&right, sum);
      return;
   }
   char digits[10];
   int count;
   to_digits(range->low, digits, &count);
   for (int i = 0; i < count; i++)
      *sum += digits[i];
}

int main(void) {
   Range all = {0, 1500000};
   long sum = 0;
   add_digits(&all, &sum);
   printf("%ld\n", sum);
}
