/* malloc, free, new, delete and their kin. Arguments, results and error numbers follow glibc. */
#include "services/allocation.h"

#include "areas/heap/heap.h"
#include "base/options.h"
#include "check/verdict.h"
#include "kernel/shared_memory.h"
#include "marks/shadow.h"
#include "objects/unwind.h"
#include "preload/allocator_list.h"
#include "report/errors.h"
#include "report/output.h"
#include "services/foreign_blocks.h"
#include "services/operators.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_replacemalloc.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

static UInt stack_of(const Registers *registers) {
   const VexGuestAMD64State *values = &registers->values;
   return record_stack(VG_(get_running_tid)(), values->guest_RIP, values->guest_RSP,
                       values->guest_RBP);
}

static void return_block(Registers *registers, Pointer block, Int error) {
   return_pointer(registers, block);
   registers->values.guest_RDX = block.addr ? 0 : error;
   registers->marks.guest_RDX = NO_MARK;
}

static Pointer allocate(const Registers *registers, BlockRequest request) {
   request.alignment = VG_MAX(request.alignment, VG_(clo_alignment));
   request.stack = stack_of(registers);
   return allocate_block(request);
}

static void serve(Registers *registers, BlockRequest request) {
   return_block(registers, allocate(registers, request), VKI_ENOMEM);
}

static Bool is_power_of_two(SizeT number) { return number && !(number & (number - 1)); }

static SizeT next_power_of_two(SizeT number) {
   return number <= 1 ? 1 : 2UL << (63 - __builtin_clzl(VG_MIN(number - 1, ~0UL >> 1)));
}

static void serve_malloc(Registers *registers) {
   serve(registers, (BlockRequest){.size = word_argument(registers, 0)});
}

static void serve_calloc(Registers *registers) {
   SizeT size = 0;
   if (__builtin_mul_overflow(word_argument(registers, 0), word_argument(registers, 1), &size))
      size = ~0UL;
   serve(registers, (BlockRequest){.size = size, .must_be_zero = True});
}

static void serve_memalign(Registers *registers) {
   SizeT alignment = word_argument(registers, 0);
   if (alignment > 1UL << 63)
      return_block(registers, (Pointer){0, NO_MARK}, VKI_EINVAL);
   else
      serve(registers, (BlockRequest){.size = word_argument(registers, 1),
                                      .alignment = next_power_of_two(alignment)});
}

static void serve_posix_memalign(Registers *registers) {
   Pointer result = argument(registers, 0);
   BlockRequest request = {.size = word_argument(registers, 2),
                           .alignment = word_argument(registers, 1)};
   if (!is_power_of_two(request.alignment) || request.alignment < sizeof(Addr)) {
      return_word(registers, VKI_EINVAL);
      return;
   }
   Pointer block = allocate(registers, request);
   if (block.addr) {
      access_check_range(result, sizeof(Addr), sizeof(Addr), ACCESS_WRITE);
      *(volatile Addr *)result.addr = block.addr;
      *(volatile Mark *)shadow_of(result.addr) = block.mark;
      shared_memory_drop_marks(result.addr, sizeof(Addr));
   }
   return_word(registers, block.addr ? 0 : VKI_ENOMEM);
}

static void serve_valloc(Registers *registers) {
   serve(registers,
         (BlockRequest){.size = word_argument(registers, 0), .alignment = VKI_PAGE_SIZE});
}

static void serve_pvalloc(Registers *registers) {
   SizeT size = word_argument(registers, 0);
   serve(registers,
         (BlockRequest){.size = VG_MAX(size, VG_PGROUNDUP(size)), .alignment = VKI_PAGE_SIZE});
}

static void serve_operator_new(Registers *registers, Maker maker, SizeT alignment) {
   BlockRequest request = {.size = word_argument(registers, 0),
                           .alignment = next_power_of_two(alignment),
                           .maker = maker};
   /* The other registers must stay, for the library's operator to try again. */
   return_pointer(registers, allocate(registers, request));
}

static void serve_new(Registers *registers) { serve_operator_new(registers, MADE_BY_NEW, 0); }

static void serve_new_array(Registers *registers) {
   serve_operator_new(registers, MADE_BY_NEW_ARRAY, 0);
}

static void serve_aligned_new(Registers *registers) {
   serve_operator_new(registers, MADE_BY_NEW, word_argument(registers, 1));
}

static void serve_aligned_new_array(Registers *registers) {
   serve_operator_new(registers, MADE_BY_NEW_ARRAY, word_argument(registers, 1));
}

static void adopt(const Registers *registers, Maker maker) {
   Mark block = heap_block_near(registers->values.guest_RAX);
   if (block)
      set_maker(block, maker);
}

static void serve_adopt(Registers *registers) { adopt(registers, MADE_BY_NEW); }
static void serve_adopt_array(Registers *registers) { adopt(registers, MADE_BY_NEW_ARRAY); }

/* The live block that `pointer` may free, or NO_MARK after a report. */
static Mark block_to_free(Pointer pointer, Maker expected) {
   pointer.mark = whole_mark(pointer.mark);
   Mark block = heap_block_near(pointer.addr);
   if (!block || range_of(block).start != pointer.addr ||
       (pointer.mark != block && !may_free_by_address(pointer))) {
      report_invalid_free(VG_(get_running_tid)(), pointer);
      return NO_MARK;
   }
   Maker maker = maker_of(block) == MADE_BY_REALLOC ? MADE_BY_MALLOC : maker_of(block);
   if (maker != expected && options.show_mismatched_frees && operators_are_standard())
      report_mismatched_free(VG_(get_running_tid)(), (Pointer){pointer.addr, block});
   return block;
}

static void release(Registers *registers, Maker expected) {
   if (passes_on_foreign_block(registers))
      return;
   Pointer pointer = argument(registers, 0);
   Mark block = pointer.addr ? block_to_free(pointer, expected) : NO_MARK;
   if (block)
      heap_free(block, stack_of(registers));
}

static void serve_free(Registers *registers) { release(registers, MADE_BY_MALLOC); }
static void serve_delete(Registers *registers) { release(registers, MADE_BY_NEW); }
static void serve_delete_array(Registers *registers) { release(registers, MADE_BY_NEW_ARRAY); }

/* A block always moves, so every pointer to the old one is stale, and is found to be. */
static Pointer move_block(const Registers *registers, Mark block, SizeT size) {
   Pointer moved = allocate(registers, (BlockRequest){.size = size, .maker = MADE_BY_REALLOC});
   if (!moved.addr)
      return moved;
   Range old = range_of(block);
   heap_copy(moved.addr, old.start, VG_MIN(size, old.size));
   heap_free(block, allocation_stack_of(moved.mark));
   return moved;
}

static void serve_realloc(Registers *registers) {
   if (passes_on_foreign_block(registers))
      return;
   Pointer pointer = argument(registers, 0);
   SizeT size = word_argument(registers, 1);
   if (!pointer.addr) {
      serve(registers, (BlockRequest){.size = size});
   } else if (size == 0) {
      serve_free(registers);
      return_block(registers, (Pointer){0, NO_MARK}, 0);
   } else {
      Mark block = block_to_free(pointer, MADE_BY_MALLOC);
      return_block(registers, block ? move_block(registers, block, size) : (Pointer){0, NO_MARK},
                   VKI_ENOMEM);
   }
}

static void serve_usable_size(Registers *registers) {
   if (passes_on_foreign_block(registers))
      return;
   Addr addr = word_argument(registers, 0);
   Mark block = heap_block_near(addr);
   return_word(registers, block && range_of(block).start == addr ? range_of(block).size : 0);
}

/* The caller passes the place of the result: ten numbers of `width` bytes each. */
static void describe_heap(Registers *registers, UInt width) {
   enum { ARENA = 0, FREE_PIECES = 1, IN_USE = 7, FREE = 8, FIELDS = 10 };
   Pointer result = argument(registers, 0);
   SizeT arena = heap_bytes_held();
   const SizeT fields[FIELDS] = {[ARENA] = arena,
                                 [FREE_PIECES] = arena > heap_totals.live_bytes,
                                 [IN_USE] = heap_totals.live_bytes,
                                 [FREE] = arena - heap_totals.live_bytes};
   access_check_range(result, FIELDS * width, width, ACCESS_WRITE);
   for (UInt index = 0; index < FIELDS; index++)
      VG_(memcpy)((UChar *)result.addr + index * width, &fields[index], width);
   shadow_clear(result.addr, FIELDS * width);
   return_pointer(registers, result);
}

static void serve_mallinfo(Registers *registers) { describe_heap(registers, sizeof(Int)); }
static void serve_mallinfo2(Registers *registers) { describe_heap(registers, sizeof(SizeT)); }

Service allocator_service(UInt number) {
   static const Service services[ALLOCATOR_SERVICE_COUNT] = {
      [SERVICE_MALLOC] = serve_malloc,
      [SERVICE_CALLOC] = serve_calloc,
      [SERVICE_REALLOC] = serve_realloc,
      [SERVICE_MEMALIGN] = serve_memalign,
      [SERVICE_POSIX_MEMALIGN] = serve_posix_memalign,
      [SERVICE_VALLOC] = serve_valloc,
      [SERVICE_PVALLOC] = serve_pvalloc,
      [SERVICE_FREE] = serve_free,
      [SERVICE_USABLE_SIZE] = serve_usable_size,
      [SERVICE_NEW] = serve_new,
      [SERVICE_NEW_ARRAY] = serve_new_array,
      [SERVICE_ALIGNED_NEW] = serve_aligned_new,
      [SERVICE_ALIGNED_NEW_ARRAY] = serve_aligned_new_array,
      [SERVICE_DELETE] = serve_delete,
      [SERVICE_DELETE_ARRAY] = serve_delete_array,
      [SERVICE_ADOPT] = serve_adopt,
      [SERVICE_ADOPT_ARRAY] = serve_adopt_array,
      [SERVICE_MALLINFO] = serve_mallinfo,
      [SERVICE_MALLINFO2] = serve_mallinfo2,
   };
   return number < ALLOCATOR_SERVICE_COUNT ? services[number] : NULL;
}

static void note_if_static(Object *object) {
   if (object->is_static)
      print_note(
         True,
         "%s is statically linked, so its allocator and string functions cannot be replaced.\nHeap "
         "blocks, locals and globals are not checked. Link it dynamically to check them.",
         object->path);
}

void allocation_init(void) {
   objects_on_load(note_if_static);
   operators_init();
}
