/* Recognises the blocks that an allocator library has made by itself. We replace all of the C
   library's allocation functions, so its free is always checked. */
#include "services/foreign_blocks.h"

#include "areas/area.h"
#include "areas/stack/stack.h"
#include "marks/address_space.h"
#include "objects/object.h"

Bool is_foreign_block(Addr block, Addr function) {
   Object *library = object_at(function);
   if (!library || library->is_runtime || (library->is_static && !library->has_own_malloc) ||
       !object_exports(library, "malloc") || !mapped_bytes(block, 1) || thread_with_stack_at(block))
      return False;
   AreaKind area = describe_address(block).kind;
   return area == AREA_NONE || area == AREA_CHUNK ||
          (block >= library->data_start && block < library->data_end);
}
