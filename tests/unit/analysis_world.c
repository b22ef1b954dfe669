/* Stands in for objects/ and for the core. Only a function's entry has an unwind rule, so the
   analysis must follow the stack pointer itself. */
#include "analysis_world.h"

#include <stdlib.h>

#include "analysis/callees.h"
#include "base/peek.h"
#include "base/stats.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"

enum { START, COLD_PART = 9, END, MOST_FUNCTIONS = 256 };

static const Addr *labels;
static FunctionShape shapes[2 * MOST_FUNCTIONS], *entry = shapes, *cold;
static FunctionInfo info;
static Object program;
Stats stats;

FunctionShape *load_function(const Addr *new_labels) {
   labels = new_labels;
   static UInt count;
   assert_true(count < MOST_FUNCTIONS);
   entry = &shapes[2 * count++];
   cold = labels[COLD_PART] > labels[START] ? entry + 1 : NULL;
   *entry = (FunctionShape){
      .start = labels[START], .end = labels[cold ? COLD_PART : END], .saved_bytes = sizeof(Addr)};
   entry[1] = (FunctionShape){.start = labels[COLD_PART], .end = labels[END], .is_fragment = True};
   info = (FunctionInfo){0};
   return entry;
}

Addr at(UInt label) { return labels[label]; }

void describe(UInt traits, Variable *variables, UInt count) {
   info = (FunctionInfo){.entry = entry->start,
                         .compilation = {.traits = traits, .is_optimised = True, .is_c = True},
                         .variables = variables,
                         .variable_count = count};
}

Variable variable_between(UInt start, UInt end, Int offset, UInt size) {
   static TableScope scopes[MOST_FUNCTIONS], *next = scopes;
   assert_true(next < scopes + MOST_FUNCTIONS);
   *next = (TableScope){at(start), at(end)};
   return (Variable){.offset = offset,
                     .size = size,
                     .scope_start = at(start),
                     .scope_end = at(end),
                     .scopes = next++,
                     .scope_count = 1};
}

FunctionShape *function_at(Addr ip) {
   if (ip < labels[START] || ip >= labels[END])
      return NULL;
   return ip < entry->end ? entry : cold;
}

Bool frame_rule_at(Addr ip, FrameRule *rule) {
   *rule = (FrameRule){entry, CFA_FROM_RSP, sizeof(Addr)};
   return ip == entry->start;
}

const FunctionInfo *function_info_at(Object *object, Addr ip) {
   return object && info.entry && function_at(ip) ? &info : NULL;
}

Bool is_in_scope(const Variable *variable, Addr ip) {
   return ip >= variable->scope_start && ip < variable->scope_end;
}

Bytes exception_table_of(const FunctionShape *function) {
   enum { LONGEST = 64 };
   const UChar *table = (const UChar *)function->exception_table;
   return (Bytes){table, table + LONGEST};
}

Object *object_at(Addr addr) {
   enum { LONGEST_DATA = 256 };
   return addr >= labels[START] && addr < labels[END] + LONGEST_DATA ? &program : NULL;
}

Bool peek(Addr from, void *to, SizeT size) {
   return object_at(from) && memcpy(to, (void *)from, size);
}

/* NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"
UInt line_at(Object *object, Addr ip) { return 1; }
const FunctionInfo *callee_of(Addr call) { return NULL; }
CalleeRegisters registers_of_callee(Addr target) { return (CalleeRegisters){~0U, 0}; }
Bool VG_(am_is_valid_for_client)(Addr start, SizeT size, UInt protection) { return True; }
void *VG_(malloc)(const HChar *purpose, SizeT size) { return malloc(size); }
void *VG_(calloc)(const HChar *purpose, SizeT count, SizeT size) { return calloc(count, size); }
void VG_(free)(void *block) { free(block); }

/* The core's lists and maps refer to these. */
void VG_(assert_fail)(Bool is_core, const HChar *condition, const HChar *file, Int line,
                      const HChar *function, const HChar *format, ...) {
   fail_msg("%s:%d: %s", file, line, condition);
   abort();
}
void VG_(vcbprintf)(void (*sink)(HChar, void *), void *context, const HChar *format, va_list rest) {
   abort();
}
void VG_(debugLog)(Int level, const HChar *module, const HChar *format, ...) { abort(); }
void VG_(exit_now)(Int status) { abort(); }
/* NOLINTEND(misc-unused-parameters) */
