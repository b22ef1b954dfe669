/* Floating point: a matrix product and a stencil that the compiler vectorises, and a scalar orbit.
 */
#include "kernel.h"

#include <math.h>

enum { SIDE = 160, CELLS = SIDE * SIDE, ROUNDS = 24, ORBIT_STEPS = 3000000 };

static void multiply(double *restrict product, const double *a, const double *b) {
   memset(product, 0, CELLS * sizeof *product);
   for (int i = 0; i < SIDE; i++)
      for (int k = 0; k < SIDE; k++)
         for (int j = 0; j < SIDE; j++)
            product[i * SIDE + j] += a[i * SIDE + k] * b[k * SIDE + j];
}

static void smooth(double *restrict to, const double *from) {
   for (int i = SIDE; i < CELLS - SIDE; i++)
      to[i] = (from[i - 1] + from[i + 1] + from[i - SIDE] + from[i + SIDE]) / (2 * SIDE);
}

static double orbit(void) {
   double x = 1, y = 0, vx = 0, vy = 1;
   for (int i = 0; i < ORBIT_STEPS; i++) {
      double squared = x * x + y * y, pull = 1e-4 / (squared * sqrt(squared));
      vx -= x * pull;
      vy -= y * pull;
      x += vx * 1e-4;
      y += vy * 1e-4;
   }
   return x;
}

int main(void) {
   double *a = allocate(3 * sizeof(double[CELLS])), *b = a + CELLS, *product = b + CELLS;
   for (int i = 0; i < 2 * CELLS; i++)
      a[i] = random_below(1000) / 1000.0;
   for (int round = 0; round < ROUNDS; round++) {
      multiply(product, a, b);
      smooth(a, product);
   }
   printf("%.6f %.6f\n", a[CELLS / 2], orbit());
   free(a);
}
