/* One set serves the whole file, since link-time optimisation inlines across units. */
#include "layout/results.h"

#include <stdlib.h>

#include "layout/output.h"
#include "layout/types.h"

/* A smaller one comes back in registers. */
enum { SMALLEST_IN_MEMORY = 17 };

static Array sizes;

void note_result(Dwarf_Die *function, Origin origin) {
   uint64_t size = origin.flags & FUNCTION_IN_C ? shape_of(function, origin).size : 0;
   if (size >= SMALLEST_IN_MEMORY)
      *(uint32_t *)array_add(&sizes, sizeof(uint32_t)) = size;
}

static int compare_sizes(const void *first, const void *second) {
   uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
   return a < b ? -1 : a > b;
}

static uint32_t excess_over(uint32_t size) {
   const uint32_t *sorted = sizes.items;
   size_t low = 0, high = sizes.count;
   while (low < high) {
      size_t middle = (low + high) / 2;
      if (sorted[middle] > size)
         high = middle;
      else
         low = middle + 1;
   }
   return low < sizes.count && sorted[low] - size <= UINT16_MAX ? sorted[low] - size : 0;
}

static void lower_excess(TableVariable *variable, uint32_t excess) {
   if (excess && excess <= UINT16_MAX &&
       (!variable->result_excess || excess < variable->result_excess))
      variable->result_excess = excess;
}

void note_unplaced(Array *variables, const Array *unplaced) {
   for (size_t i = 0; i < variables->count; i++) {
      TableVariable *variable = (TableVariable *)variables->items + i;
      for (size_t j = 0; j < unplaced->count; j++)
         if (((const uint32_t *)unplaced->items)[j] > variable->size)
            lower_excess(variable, ((const uint32_t *)unplaced->items)[j] - variable->size);
   }
}

void set_result_excesses(void) {
   if (!sizes.count)
      return;
   qsort(sizes.items, sizes.count, sizeof(uint32_t), compare_sizes);
   TableVariable *variables = output_part(PART_VARIABLES)->items;
   for (size_t i = 0; i < output_part(PART_VARIABLES)->count; i++)
      lower_excess(&variables[i], excess_over(variables[i].size));
}
