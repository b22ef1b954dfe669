/* Decides whether an access at a constant address has overrun a global array. Compilers put data
   with no symbol between variables, such as the initialiser of `struct call mine = {function};`. So
   a gap is padding only if it holds zeros, and the next variable's alignment explains it. */
#include "areas/globals/overruns.h"

#include "amd64/opcodes.h"
#include "amd64/operands.h"
#include "areas/globals/globals.h"
#include "objects/dwarf/variables.h"

#define FARTHEST_OVERRUN 64

/* If the access lies in padding: the array next to it, or the nearer one if there are two. Else
   NULL. */
static const Symbol *array_beside_padding(Object *object, Addr addr, SizeT size) {
   SymbolList list = object_globals(object);
   Addr described = start_of_global_up_to(object, addr);
   const Symbol *below = symbol_at(list, described);
   if (!below || below->start != described || addr >= below->section_end)
      return NULL;
   const Symbol *above = below + 1;
   if (above == list.symbols + list.count || above->section_end != below->section_end)
      above = NULL;
   Addr start = below->start + below->size, end = above ? above->start : below->section_end;
   if (addr >= end || addr - start >= FARTHEST_OVERRUN)
      return NULL;
   const Symbol *array = is_global_array(object, below->start) ? below : NULL;
   if (above && is_global_array(object, end) && (!array || end - addr - size < addr - start))
      array = above;
   Addr greatest_alignment = end & -end;
   return end - start < greatest_alignment && has_blank_gap_after(object, below) ? array : NULL;
}

const Symbol *global_overrun_at(Object *object, Addr ip, const Instruction *found) {
   const MemoryOperand *operand = &found->address;
   Addr addr = operand->base == RIP ? relative_address(found, ip) : (Addr)operand->displacement;
   if (!found->has_memory || found->opcode == OP_LEA || found->is_from_thread_pointer ||
       operand->index != NO_REGISTER || (operand->base != RIP && operand->base != NO_REGISTER) ||
       !object->has_symtab || addr < object->start || addr >= object->end)
      return NULL;
   /* An optimiser widens loads, since it knows how the variable is aligned. */
   const FunctionInfo *function = function_info_at(object, ip);
   if (!function || (function->compilation.is_optimised &&
                     !(is_store(found->opcode) && function_has(function, SHOWS_TEMPORARIES))))
      return NULL;
   /* We know the size only for plain loads and stores. */
   SizeT size = is_store(found->opcode) || is_plain_load(found->opcode) ? operand_size(found) : 1;
   const Symbol *own = symbol_at(object_globals(object), addr);
   if (!own)
      return array_beside_padding(object, addr, size);
   return addr + size > own->start + own->size && is_global_array(object, own->start) ? own : NULL;
}
