/* One set serves the whole file, since link-time optimisation inlines across units. */
#include "layout/results.h"

#include <stdlib.h>

#include "base/search.h"
#include "layout/output.h"
#include "layout/scope.h"
#include "layout/signatures.h"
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
   size_t next = COUNT_LEADING(index, sizes.count, sorted[index] <= size);
   return next < sizes.count && sorted[next] - size <= UINT16_MAX ? sorted[next] - size : 0;
}

static void lower_excess(uint16_t *excess, uint64_t found) {
   if (found && found <= UINT16_MAX && (!*excess || found < *excess))
      *excess = found;
}

static uint64_t excess_of(const Unplaced *object, const TableVariable *variable) {
   if (object->size == SIZE_OF_DECLARED_CLASS)
      return 1;
   bool is_apart =
      object->scope_start == variable->scope_start && object->scope_end == variable->scope_end;
   return object->size > variable->size && !is_apart ? object->size - variable->size : 0;
}

static int compare_unplaced(const void *first, const void *second) {
   uint64_t a = ((const Unplaced *)first)->size, b = ((const Unplaced *)second)->size;
   return a < b ? -1 : a > b;
}

/* Leaves one of each size. */
static void drop_equals(Array *unplaced) {
   Unplaced *objects = unplaced->items;
   size_t count = 0;
   if (unplaced->count)
      qsort(objects, unplaced->count, sizeof *objects, compare_unplaced);
   for (size_t i = 0; i < unplaced->count; i++) {
      if (!count || objects[i].size != objects[count - 1].size)
         objects[count++] = objects[i];
      else if (!objects[i].scope_end)
         objects[count - 1] = objects[i];
   }
   unplaced->count = count;
}

void note_unplaced(Array *variables, Array *unplaced, Array *objects) {
   drop_equals(unplaced);
   drop_equals(objects);
   for (size_t i = 0; i < variables->count; i++) {
      TableVariable *variable = (TableVariable *)variables->items + i;
      for (size_t j = 0; j < unplaced->count; j++)
         lower_excess(&variable->result_excess,
                      excess_of((Unplaced *)unplaced->items + j, variable));
      for (size_t j = 0; j < objects->count; j++)
         lower_excess(&variable->object_excess,
                      excess_of((Unplaced *)objects->items + j, variable));
   }
}

void set_result_excesses(void) {
   if (!sizes.count)
      return;
   qsort(sizes.items, sizes.count, sizeof(uint32_t), compare_sizes);
   TableVariable *variables = output_part(PART_VARIABLES)->items;
   for (size_t i = 0; i < output_part(PART_VARIABLES)->count; i++)
      lower_excess(&variables[i].result_excess, excess_over(variables[i].size));
}
