/* The linker points the copies of an inline function, and functions that it has folded, at one
   piece of code. */
#include "layout/shared_code.h"

#include "layout/lines.h"
#include "layout/output.h"

static bool have_same_frame(const TableRange *left, const TableRange *right) {
   const TableFunction *functions = output_part(PART_FUNCTIONS)->items;
   const TableVariable *variables = output_part(PART_VARIABLES)->items;
   const TableFunction *a = &functions[left->function], *b = &functions[right->function];
   if ((a->flags ^ b->flags) % FUNCTION_IS_FOLDED || a->variable_count != b->variable_count)
      return false;
   for (uint32_t i = 0; i < a->variable_count; i++) {
      const TableVariable *x = &variables[a->first_variable + i];
      const TableVariable *y = &variables[b->first_variable + i];
      if (x->base != y->base || x->offset != y->offset || x->size != y->size)
         return false;
   }
   return true;
}

static uint32_t name_of_container(const TableFunction *function) {
   const TableContainer *containers = output_part(PART_CONTAINERS)->items;
   return function->container ? containers[function->container - 1].name : 0;
}

/* Functions with one frame but different names were folded. Their types and their blocks may
   differ. */
static void note_if_folded(const TableRange *kept, const TableRange *dropped) {
   TableFunction *functions = output_part(PART_FUNCTIONS)->items;
   TableFunction *function = &functions[kept->function];
   TableVariable *variables = output_part(PART_VARIABLES)->items;
   const TableFunction *other = &functions[dropped->function];
   /* std::array<int, 4> and std::array<int, 8> have the same code for operator[]. */
   if (function->name != other->name || name_of_container(function) != name_of_container(other)) {
      function->container = function->container ? function->container : other->container;
      function->role = ROLE_OTHER;
   }
   if (function->name == other->name)
      return;
   function->flags |= FUNCTION_IS_FOLDED | other->flags;
   for (uint32_t i = 0; i < function->variable_count; i++)
      variables[function->first_variable + i].type = 0;
}

/* Where the functions disagree about the frame, none can be trusted. LLD takes the address from a
   folded function's entry, so that only its lines show that there is another frame. */
void drop_doubtful_ranges(void) {
   output_sort(PART_RANGES);
   TableRange *ranges = output_part(PART_RANGES)->items;
   size_t count = output_part(PART_RANGES)->count, kept = 0;
   for (size_t first = 0, next = 0; first < count; first = next) {
      bool agree = true;
      uint64_t end = ranges[first].start + ranges[first].size;
      for (next = first + 1; next < count && ranges[next].start < end; next++) {
         agree = agree && have_same_frame(&ranges[first], &ranges[next]);
         note_if_folded(&ranges[first], &ranges[next]);
      }
      if (agree && lines_count_sources(ranges[first].start) <= next - first)
         ranges[kept++] = ranges[first];
   }
   output_part(PART_RANGES)->count = kept;
}
