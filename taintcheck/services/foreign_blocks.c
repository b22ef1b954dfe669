/* Recognises the blocks that an allocator library has made by itself. We replace all of the C
   library's allocation functions, so its free is always checked. */
#include "services/foreign_blocks.h"

#include "areas/area.h"
#include "areas/stack/stack.h"
#include "marks/address_space.h"
#include "objects/object.h"

static Bool is_foreign(Addr block, Addr function) {
   Object *library = object_at(function);
   if (!library || library->is_runtime || (library->is_static && !library->has_own_malloc) ||
       !object_exports(library, "malloc") || !mapped_bytes(block, 1) || thread_with_stack_at(block))
      return False;
   AreaKind area = describe_address(block).kind;
   return area == AREA_NONE || area == AREA_CHUNK ||
          (block >= library->data_start && block < library->data_end);
}

Bool passes_on_foreign_block(Registers *registers) {
   Addr block = word_argument(registers, 0);
   Bool passes = UNLIKELY(block && !is_heap_address(block)) &&
                 is_foreign(block, registers->values.guest_NRADDR);
   registers->values.guest_R11 = passes;
   registers->marks.guest_R11 = NO_MARK;
   return passes;
}
