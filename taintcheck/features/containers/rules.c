/* Decides whether an access beyond a container's elements is correct all the same: the container
   has changed, or is changing now, or the pointer was meant for more than an array. */
#include "features/containers/rules.h"

#include "areas/area.h"
#include "areas/site.h"
#include "base/peek.h"
#include "features/containers/element_areas.h"
#include "features/containers/library_strings.h"
#include "features/containers/returns.h"
#include "features/holders/names.h"
#include "marks/shadow.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_stacktrace.h"
#include "pub_tool_threadstate.h"

#define DEEPEST_WALK 64

static const Part *part_of(const Access *access) {
   return live_part(access->pointer.mark, AREA_ELEMENTS);
}

static ElementArea *area_of(const Access *access) { return element_area_of(part_of(access)); }

void take_proposal(Access *access) { set_elements(part_of(access), access->proposal); }

void widen_to_whole(Access *access) {
   set_elements(part_of(access), range_of(part_of(access)->whole));
}

/* Where the container cannot be found any more, all of the block is the pointer's. */
Bool has_container_changed(Access *access) {
   const Part *part = part_of(access);
   Contents contents;
   if (!can_change_size(element_area_of(part)->type))
      return False;
   access->proposal = read_again(part, &contents) ? contents.elements : range_of(part->whole);
   Range known = range_of(part->mark);
   return access->proposal.start != known.start || access->proposal.size != known.size;
}

static Bool is_at_stray(const Access *access) {
   const ElementArea *area = area_of(access);
   return area->stray && access->pointer.addr - area->stray <
                            (area->type->element_size ? area->type->element_size : WIDEST_ACCESS);
}

/* In an arena or a struct, `a + (b - a)` leads from one buffer to anything else, and keeps a's
   mark. An optimiser copies from one buffer to the next in that way. */
Bool is_beyond_buffer(Access *access) {
   const TableContainer *type = area_of(access)->type;
   Contents contents;
   return can_change_size(type) && !is_at_stray(access) && read_again(part_of(access), &contents) &&
          access->pointer.addr - contents.buffer.addr >=
             contents.capacity + (is_string(type) ? type->element_size : 0);
}

typedef struct {
   UInt count;
   Addr ips[DEEPEST_WALK], sps[DEEPEST_WALK], fps[DEEPEST_WALK];
} Stack;

/* The last frame is left out, so that each has a CFA: the stack pointer of the next. */
static const Stack *running_stack(void) {
   static Stack stack;
   ThreadId tid = VG_(get_running_tid)();
   UInt count =
      tid ? VG_(get_StackTrace)(tid, stack.ips, DEEPEST_WALK, stack.sps, stack.fps, 0) : 0;
   stack.count = count ? count - 1 : 0;
   return &stack;
}

/* A method may build elements past the end, and store the new size afterwards. */
Bool is_in_own_method(Access *access) {
   const ElementArea *area = area_of(access);
   const Stack *stack = can_change_size(area->type) ? running_stack() : NULL;
   for (UInt index = 0; stack && index < stack->count; index++) {
      const Method *method = method_at(stack->ips[index]);
      UWord object = 0;
      if (method && method->is_in_library)
         object = latest_library_object(VG_(get_running_tid)());
      else if (method && !method->this_offset)
         return True;
      else if (method)
         read_word(stack->sps[index + 1] + method->this_offset, &object);
      if (object == area->container.addr)
         return True;
   }
   return False;
}

static Bool may_have_parameter_with(Mark mark, const FunctionInfo *function, Addr cfa) {
   const FrameVariables *variables = variables_from_cfa(function);
   for (UInt index = 0; variables && index < variables->count; index++) {
      const Placed *placed = &variables->all[index];
      for (Int offset = placed->offset; placed->variable->is_parameter && offset < placed->end;
           offset += sizeof(Addr))
         if (placed->is_realigned || cfa + offset >= HEAP_END ||
             *(const Mark *)shadow_of(cfa + offset) == mark)
            return True;
   }
   return !variables;
}

/* The C++ library changes only strings, and only in their own methods. */
static Bool may_inline_methods(Object *object, const FunctionInfo *function, Addr ip) {
   if (!object)
      return True;
   return !method_at(ip) && !is_cxx_library(object) && !(function && function->compilation.is_c) &&
          has_cxx_symbols(object);
}

/* With insert() inlined, the size may be in a register, and an iterator that equals the end may be
   used in its place. That matters only if the optimised function has had the pointer: it makes the
   access, or has passed the pointer on. */
Bool is_in_optimised_cxx(Access *access) {
   const Stack *stack = can_change_size(area_of(access)->type) ? running_stack() : NULL;
   Bool has_pointer = True;
   for (UInt index = 0; stack && index < stack->count; index++) {
      Addr ip = stack->ips[index];
      if (is_runtime_code(ip))
         continue;
      Object *object = object_at(ip);
      const FunctionInfo *function = object ? function_info_at(object, ip) : NULL;
      if (function && !function->compilation.is_optimised)
         has_pointer =
            may_have_parameter_with(access->pointer.mark, function, stack->sps[index + 1]);
      else if (has_pointer && may_inline_methods(object, function, ip))
         return True;
   }
   return False;
}

/* A std::stringbuf writes into all the capacity of its string, and keeps the true size in its own
   pointers. They lie just before the string, and one of them is the end of the capacity. */
Bool is_in_stream_buffer(Access *access) {
   enum { WORDS_BEFORE = 8 };
   const ElementArea *area = area_of(access);
   Contents contents;
   if (!is_string(area->type) || !read_again(part_of(access), &contents))
      return False;
   for (UInt index = 1; index <= WORDS_BEFORE; index++) {
      Addr place = area->container.addr - index * sizeof(Addr);
      UWord word = 0;
      if (read_word(place, &word) && word == contents.buffer.addr + contents.capacity &&
          load_pointer(place).mark == access->pointer.mark)
         return True;
   }
   return False;
}

/* Whether it is an element of an array, and a like one follows; or its type is not known. */
static Bool may_be_element_of(const AreaFacts *variable, Range array) {
   HChar name[512];
   Range next = {end_of(array), array.size};
   if (!name_container_in_variable(variable, array, name, sizeof name))
      return True;
   return VG_(strchr)(name, '[') && range_holds(variable->range, next.start, next.size) &&
          name_container_in_variable(variable, next, name, sizeof name);
}

/* Reading a variable's type is slow, and a function's local comes back with each call. */
static Bool is_row_of_variable(const Part *part) {
   static struct {
      const HChar *name;
      SizeT offset, line;
      Bool is_row;
   } known[61];
   AreaFacts variable = describe_mark(part->whole);
   if (variable.kind == AREA_HEAP)
      return False;
   if (!variable.declaration.name)
      return True;
   SizeT offset = part->start - variable.range.start, line = variable.declaration.line;
   typeof(*known) *found = &known[(offset + line) % (sizeof known / sizeof *known)];
   if (found->name != variable.declaration.name || found->offset != offset || found->line != line)
      *found = (typeof(*known)){variable.declaration.name, offset, line,
                                may_be_element_of(&variable, range_of(part->mark))};
   return found->is_row;
}

/* The value of the base register of the running access, as far as its code shows that. False in
   optimised code, which folds any step into the access. */
static Bool find_base(const Access *access, Addr *base) {
   ThreadId tid = VG_(get_running_tid)();
   Addr ip = tid ? VG_(get_IP)(tid) : 0;
   Object *object = object_at(ip);
   Instruction found;
   *base = access->pointer.addr;
   if (!object || is_runtime_code(ip) || is_cxx_library(object))
      return object != NULL;
   if (decode_access((const UChar *)ip, &found))
      *base -= found.address.displacement;
   return is_plain_code(object, ip);
}

/* A pointer to an array member may be cast to its struct, and so reach any other member. An overrun
   goes on where the elements stop: a copy runs across the end, or the next element is accessed. */
Bool is_beside_array(Access *access) {
   const Part *part = part_of(access);
   const ElementArea *area = element_area_of(part);
   SizeT unit = area->type->element_size;
   Addr addr = access->pointer.addr, base = 0;
   if (can_change_size(area->type) || is_at_stray(access))
      return False;
   Range elements = range_of(part->mark);
   if (area->is_loose || !find_base(access, &base))
      return True;
   Bool runs_across = range_holds(elements, addr, 1) && base == addr;
   Bool is_next = base - end_of(elements) < unit && access->size <= unit;
   return (!runs_across && !is_next) || is_row_of_variable(part);
}
