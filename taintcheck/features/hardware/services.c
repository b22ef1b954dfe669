/* Feeds the replaced allocation and string functions to the hardware model. The tool runs them
   natively, so no instrumented block has their accesses. Each is wrapped, and its accesses are
   worked out once it has returned. */
#include "services/services.h"
#include "areas/heap/heap.h"
#include "features/hardware/footprint.h"
#include "features/hardware/hardware.h"
#include "instrument/records.h"
#include "preload/allocator_list.h"
#include "preload/service.h"

#include "pub_tool_libcassert.h"

/* Each aligned piece of this size counts as one instruction with one access. */
#define PIECE 16
/* From this size on glibc maps and remaps blocks, and so neither clears nor copies them. */
#define MAPPED_BLOCK (128UL << 10)

static Service wrapped[FIRST_STRING_SERVICE + STRING_FUNCTION_COUNT];

static void feed(Footprint footprint) {
   for (Bool has_more = True; has_more;) {
      has_more = False;
      for (Range *rest = footprint.ranges; rest < footprint.ranges + FOOTPRINT_RANGES; rest++) {
         if (!rest->size)
            continue;
         SizeT size = VG_MIN(rest->size, PIECE - rest->start % PIECE);
         hardware.instructions++;
         model_access(&hardware, rest->start, size);
         *rest = (Range){rest->start + size, rest->size - size};
         has_more = True;
      }
   }
}

static UInt running_service(const Registers *registers) {
   return service_number_at(registers->values.guest_RIP);
}

static void observe_string_function(Registers *registers) {
   UInt number = running_service(registers);
   FinishedCall call = {{word_argument(registers, 0), word_argument(registers, 1),
                         word_argument(registers, 2), word_argument(registers, 3)},
                        0};
   wrapped[number](registers);
   call.result = registers->values.guest_RAX;
   feed(footprint_of(number - FIRST_STRING_SERVICE, &call));
}

static Range block_near(Addr addr) {
   Mark block = heap_block_near(addr);
   return block ? range_of(block) : (Range){0, 0};
}

static void observe_new_block(UInt number, Range block, Range old) {
   model_mark(&hardware, block.start, block.size);
   SizeT kept = VG_MIN(block.size, old.size);
   if (number == SERVICE_CALLOC && block.size < MAPPED_BLOCK)
      feed((Footprint){{block}});
   else if (number == SERVICE_REALLOC && old.size < MAPPED_BLOCK)
      feed((Footprint){{{old.start, kept}, {block.start, kept}}});
}

/* The heap's totals tell what happened, so a call that fails or is refused writes no marks. */
static void observe_allocator(Registers *registers) {
   UInt number = running_service(registers);
   Addr first = word_argument(registers, 0);
   Range old = block_near(first);
   HeapTotals before = heap_totals;
   wrapped[number](registers);
   if (heap_totals.allocations != before.allocations) {
      Addr start =
         number == SERVICE_POSIX_MEMALIGN ? *(const Addr *)first : registers->values.guest_RAX;
      observe_new_block(number, block_near(start), old);
   }
   if (heap_totals.frees != before.frees)
      model_mark(&hardware, old.start, old.size);
}

Service hardware_observe_service(UInt number, Service service) {
   Bool is_string = number >= FIRST_STRING_SERVICE;
   tl_assert(!is_string || has_footprint(number - FIRST_STRING_SERVICE));
   wrapped[number] = service;
   log_side_effect();
   return is_string ? observe_string_function : observe_allocator;
}
