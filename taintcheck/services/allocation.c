/* Carries out malloc, free, new, delete and the like. Results and error numbers are those of the
   program's C library. */
#include "services/allocation.h"

#include "areas/heap/heap.h"
#include "base/options.h"
#include "check/unset.h"
#include "check/verdict.h"
#include "kernel/shared_memory.h"
#include "marks/shadow.h"
#include "marks/validity.h"
#include "objects/unwind.h"
#include "preload/allocator_list.h"
#include "report/errors.h"
#include "report/output.h"
#include "services/delete_checks.h"
#include "services/folded_operators.h"
#include "services/foreign_blocks.h"
#include "services/libc_rules.h"
#include "services/operators.h"
#include "services/replacements.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_replacemalloc.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"

static UInt stack_of(const Registers *registers) {
   const VexGuestAMD64State *values = &registers->values;
   return record_stack(VG_(get_running_tid)(), values->guest_RIP, values->guest_RSP,
                       values->guest_RBP);
}

/* Leaves the error number in RDX. The preload stores it in errno, unless it is 0. */
static void set_error(Registers *registers, Int error) {
   registers->values.guest_RDX = error;
   registers->marks.guest_RDX = NO_MARK;
}

static void return_block(Registers *registers, Pointer block, Int error) {
   return_pointer(registers, block);
   set_error(registers, block.addr ? 0 : error);
}

static Bool is_fishy(const HChar *function, const HChar *argument, SizeT value) {
   if (UNLIKELY((SSizeT)value < 0))
      report_fishy_size(VG_(get_running_tid)(), function, argument, value);
   return (SSizeT)value < 0;
}

/* `function` is the name that Memcheck's reports and suppressions give the call. */
static inline Pointer allocate(const Registers *registers, const HChar *function,
                               BlockRequest *request) {
   if (is_fishy(function, "size", request->size))
      return (Pointer){0, NO_MARK};
   request->alignment = VG_MAX(request->alignment, VG_(clo_alignment));
   request->stack = stack_of(registers);
   return allocate_block(request);
}

static void serve(Registers *registers, const HChar *function, BlockRequest *request) {
   return_block(registers, allocate(registers, function, request), VKI_ENOMEM);
}

static SizeT next_power_of_two(SizeT number) {
   return number <= 1 ? 1 : 2UL << (63 - __builtin_clzl(VG_MIN(number - 1, ~0UL >> 1)));
}

static void serve_malloc(Registers *registers) {
   serve(registers, "malloc", &(BlockRequest){.size = word_argument(registers, 0)});
}

static void serve_calloc(Registers *registers) {
   SizeT count = word_argument(registers, 0), each = word_argument(registers, 1);
   SSizeT size = 0;
   if (is_fishy("calloc", "nmemb", count) || is_fishy("calloc", "size", each) ||
       __builtin_mul_overflow(count, each, &size))
      return_block(registers, (Pointer){0, NO_MARK}, VKI_ENOMEM);
   else
      serve(registers, "calloc", &(BlockRequest){.size = size, .must_be_zero = True});
}

static void serve_aligned(Registers *registers, AlignedFunction function) {
   SizeT alignment = word_argument(registers, 0);
   Int error = refusal_of_alignment(function, alignment);
   if (error)
      return_block(registers, (Pointer){0, NO_MARK}, error);
   else
      serve(registers, "memalign",
            &(BlockRequest){.size = word_argument(registers, 1),
                            .alignment = next_power_of_two(alignment)});
}

static void serve_memalign(Registers *registers) { serve_aligned(registers, BY_MEMALIGN); }

static void serve_aligned_alloc(Registers *registers) {
   serve_aligned(registers, BY_ALIGNED_ALLOC);
}

/* posix_memalign returns its error, but glibc and musl also leave most errors in errno. */
static void serve_posix_memalign(Registers *registers) {
   Pointer result = argument(registers, 0), block = {0, NO_MARK};
   BlockRequest request = {.size = word_argument(registers, 2),
                           .alignment = word_argument(registers, 1)};
   Int error = refusal_of_alignment(BY_POSIX_MEMALIGN, request.alignment);
   if (!error)
      block = allocate(registers, "memalign", &request);
   if (block.addr) {
      access_check_range(result, sizeof(Addr), sizeof(Addr), ACCESS_WRITE);
      *(volatile Addr *)result.addr = block.addr;
      *(volatile Mark *)shadow_of(result.addr) = block.mark;
      if (checks_values())
         make_set(result.addr, sizeof(Addr));
      shared_memory_drop_marks(result.addr, sizeof(Addr));
   } else if (!error) {
      error = VKI_ENOMEM;
   }
   return_word(registers, error);
   set_error(registers, error && posix_memalign_sets_errno(request.alignment) ? error : 0);
}

static void serve_valloc(Registers *registers) {
   serve(registers, "memalign",
         &(BlockRequest){.size = word_argument(registers, 0), .alignment = VKI_PAGE_SIZE});
}

static void serve_pvalloc(Registers *registers) {
   SizeT size = word_argument(registers, 0);
   serve(registers, "memalign",
         &(BlockRequest){.size = VG_MAX(size, VG_PGROUNDUP(size)), .alignment = VKI_PAGE_SIZE});
}

static void serve_operator_new(Registers *registers, Maker maker, SizeT alignment) {
   BlockRequest request = {.size = word_argument(registers, 0),
                           .alignment = next_power_of_two(alignment),
                           .maker = maker};
   static const HChar *const names[2][2] = {{"__builtin_new", "__builtin_new_aligned"},
                                            {"__builtin_vec_new", "__builtin_vec_new_aligned"}};
   Pointer block = allocate(registers, names[maker == MADE_BY_NEW_ARRAY][alignment != 0], &request);
   if (alignment && block.addr)
      note_aligned_new(block.mark, alignment);
   /* Only RAX is set. After a failure, the library's operator is called with the same arguments. */
   return_pointer(registers, block);
   /* The library's operator would pass a negative size on to malloc, and cause a second report. So
      it gets a positive size that is just as sure to fail. */
   if (UNLIKELY((SSizeT)request.size < 0))
      registers->values.guest_RDI = 1UL << 62;
   if (UNLIKELY(!block.addr))
      note_failed_new(registers->values.guest_RIP);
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
   if (!block)
      return;
   set_maker(block, maker);
   info_of(block)->flags |= ENTRY_IS_ADOPTED;
}

static void serve_adopt(Registers *registers) { adopt(registers, MADE_BY_NEW); }
static void serve_adopt_array(Registers *registers) { adopt(registers, MADE_BY_NEW_ARRAY); }

static __attribute__((noinline)) Mark block_by_address(Pointer pointer) {
   pointer.mark = whole_mark(pointer.mark);
   Mark block = heap_block_near(pointer.addr);
   if (!block || range_of(block).start != pointer.addr ||
       (pointer.mark != block && (is_unset_pointer(pointer) || !may_free_by_address(pointer)))) {
      report_invalid_free(VG_(get_running_tid)(), pointer);
      return NO_MARK;
   }
   return block;
}

static __attribute__((noinline)) void check_maker(Addr function, Pointer start, Maker expected,
                                                  const Deletion *deletion) {
   Maker maker = maker_of(start.mark) == MADE_BY_REALLOC ? MADE_BY_MALLOC : maker_of(start.mark);
   if (!options.show_mismatched_frees || !operators_are_standard() ||
       (maker == MADE_BY_MALLOC && may_have_unadopted_blocks()))
      return;
   if (maker != expected) {
      if (!folding_explains_mismatch(function, maker, expected))
         report_mismatched_free(VG_(get_running_tid)(), start);
   } else if (!(info_of(start.mark)->flags & ENTRY_IS_ADOPTED)) {
      check_deletion(start.mark, deletion, function);
   }
}

/* The live block that `pointer` may free, or NO_MARK after a report. */
static inline Mark block_to_free(const Registers *registers, Pointer pointer, Maker expected,
                                 const Deletion *deletion) {
   Mark block = LIKELY(is_start_of_block(pointer)) ? pointer.mark : block_by_address(pointer);
   if (block && (deletion || maker_of(block) >= MADE_BY_NEW))
      check_maker(registers->values.guest_NRADDR, (Pointer){pointer.addr, block}, expected,
                  deletion);
   return block;
}

/* `deletion` is NULL for free. */
static inline void release(Registers *registers, const Deletion *deletion) {
   if (passes_on_foreign_block(registers))
      return;
   Maker expected = !deletion            ? MADE_BY_MALLOC
                    : deletion->is_array ? MADE_BY_NEW_ARRAY
                                         : MADE_BY_NEW;
   Pointer pointer = argument(registers, 0);
   Mark block = pointer.addr || is_unset_pointer(pointer)
                   ? block_to_free(registers, pointer, expected, deletion)
                   : NO_MARK;
   if (block)
      heap_free((Pointer){pointer.addr, block}, stack_of(registers));
}

static void serve_free(Registers *registers) { release(registers, NULL); }

/* The size comes before the alignment, where there are both. */
#define DEFINE_DELETE(name, is_array, has_size, has_alignment)                                     \
   static void serve_##name(Registers *registers) {                                                \
      release(registers,                                                                           \
              &(Deletion){is_array, has_size, word_argument(registers, 1),                         \
                          (has_alignment) ? word_argument(registers, 1 + (has_size)) : 0});        \
   }

DEFINE_DELETE(delete, False, False, False)
DEFINE_DELETE(delete_array, True, False, False)
DEFINE_DELETE(sized_delete, False, True, False)
DEFINE_DELETE(sized_delete_array, True, True, False)
DEFINE_DELETE(aligned_delete, False, False, True)
DEFINE_DELETE(aligned_delete_array, True, False, True)
DEFINE_DELETE(sized_aligned_delete, False, True, True)
DEFINE_DELETE(sized_aligned_delete_array, True, True, True)

/* realloc always moves the block, so any later use of a pointer to the old one is reported. */
static Pointer move_block(const Registers *registers, Mark block, SizeT size) {
   Pointer moved =
      allocate(registers, "realloc", &(BlockRequest){.size = size, .maker = MADE_BY_REALLOC});
   if (!moved.addr)
      return moved;
   Range old = range_of(block);
   heap_copy(moved.addr, old.start, VG_MIN(size, old.size));
   heap_free((Pointer){old.start, block}, allocation_stack_of(moved.mark));
   return moved;
}

static void serve_realloc(Registers *registers) {
   if (passes_on_foreign_block(registers))
      return;
   Pointer pointer = argument(registers, 0);
   SizeT size = word_argument(registers, 1);
   if (!pointer.addr) {
      if (is_unset_pointer(pointer))
         report_invalid_free(VG_(get_running_tid)(), pointer);
      serve(registers, "malloc", &(BlockRequest){.size = size});
   } else if (size == 0 && realloc_to_zero_frees()) {
      serve_free(registers);
      return_block(registers, (Pointer){0, NO_MARK}, 0);
   } else {
      Mark block = block_to_free(registers, pointer, MADE_BY_MALLOC, NULL);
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

/* For mallinfo. The first argument points to the result: ten numbers of `width` bytes each. */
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
      [SERVICE_ALIGNED_ALLOC] = serve_aligned_alloc,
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
      [SERVICE_SIZED_DELETE] = serve_sized_delete,
      [SERVICE_SIZED_DELETE_ARRAY] = serve_sized_delete_array,
      [SERVICE_ALIGNED_DELETE] = serve_aligned_delete,
      [SERVICE_ALIGNED_DELETE_ARRAY] = serve_aligned_delete_array,
      [SERVICE_SIZED_ALIGNED_DELETE] = serve_sized_aligned_delete,
      [SERVICE_SIZED_ALIGNED_DELETE_ARRAY] = serve_sized_aligned_delete_array,
      [SERVICE_ADOPT] = serve_adopt,
      [SERVICE_ADOPT_ARRAY] = serve_adopt_array,
      [SERVICE_MALLINFO] = serve_mallinfo,
      [SERVICE_MALLINFO2] = serve_mallinfo2,
   };
   return number < ALLOCATOR_SERVICE_COUNT ? services[number] : NULL;
}

void allocation_init(void) {
   /* This is only so that the core answers VALGRIND_REPLACES_MALLOC with yes. The functions can be
      NULL, since only Valgrind's stock preload would call them. */
   VG_(needs_malloc_replacement)
   (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0);
   libc_rules_init();
   replacements_init();
   operators_init();
}
