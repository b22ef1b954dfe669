/* Finds the method at an address, in DWARF or else among the library's symbols. */
#include "features/containers/methods.h"

#include "analysis/accessors.h"
#include "features/containers/library_strings.h"
#include "objects/dwarf/loading.h"

#include "pub_tool_libcbase.h"

#define REMEMBERED 1024

static struct {
   Addr ip;
   Method method;
} latest[REMEMBERED];

static void forget_all(Object *unloading) {
   (void)unloading;
   VG_(memset)(latest, 0, sizeof latest);
}

void methods_init(void) {
   objects_on_load(read_library_strings);
   objects_on_unload(forget_all);
}

const FrameVariables *variables_from_cfa(const FunctionInfo *function) {
   FunctionShape *shape = function_at(function->entry);
   return shape && !shape->has_cfa_behind_rbp ? variables_of(shape, function) : NULL;
}

static Int offset_of_this(const FunctionInfo *function) {
   const FrameVariables *variables = variables_from_cfa(function);
   for (UInt index = 0; variables && index < variables->count; index++) {
      const Placed *placed = &variables->all[index];
      if (!placed->is_realigned && VG_(strcmp)(placed->variable->declaration.name, "this") == 0)
         return placed->offset;
   }
   return 0;
}

static Bool find_described_method(Object *object, Addr ip, Method *method) {
   const Table *table = debug_info_of(object)->table;
   const TableFunction *record = table_function_at(table, ip - object->bias);
   if (!record || !record->container)
      return False;
   const FunctionInfo *function = function_info_at(object, ip);
   if (function->compilation.is_optimised)
      return False;
   const TableContainer *type = &table->containers[record->container - 1];
   *method = (Method){.entry = function->entry,
                      .role = record->role,
                      .type = type->kind == CONTAINER_UNKNOWN ? NULL : type,
                      .type_name = table->strings + type->name,
                      .this_offset = offset_of_this(function)};
   if (!method->this_offset)
      method->role = ROLE_OTHER;
   return True;
}

const Method *method_at(Addr ip) {
   typeof(*latest) *known = &latest[(ip ^ ip >> 10) % REMEMBERED];
   if (LIKELY(known->ip == ip && ip))
      return &known->method;
   Object *object = object_at(ip);
   Method method;
   if (!object || object->is_runtime ||
       (!find_described_method(object, ip, &method) && !find_library_method(object, ip, &method)))
      return NULL;
   *known = (typeof(*latest)){ip, method};
   return &known->method;
}

static Bool scales_by_element(const Table *table, const TableFunction *function) {
   const HChar *name = table->strings + function->name;
   return VG_(strcmp)(name, "operator[]") == 0 || VG_(strcmp)(name, "size") == 0 ||
          VG_(strcmp)(name, "capacity") == 0;
}

SizeT element_size_for(Addr ip) {
   const Method *method = method_at(ip);
   if (!method || !method->type || method->type->element_size)
      return method && method->type ? method->type->element_size : 0;
   Object *object = object_at(ip);
   const Table *table = debug_info_of(object)->table;
   Long size = 0;
   for (UInt index = 0; index < table->counts[PART_RANGES] && size <= 0; index++) {
      const TableRange *code = &table->ranges[index];
      const TableFunction *function = &table->functions[code->function];
      if (function->container && &table->containers[function->container - 1] == method->type &&
          scales_by_element(table, function))
         size = scale_used((Range){code->start + object->bias, code->size});
   }
   return size > 0 ? size : 0;
}
