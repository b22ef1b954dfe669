/* Lists the arguments of the services, and reports the first one of a call that is not set. */
#include "services/signatures.h"

#include "amd64/unset_registers.h"
#include "check/origins.h"
#include "check/unset_values.h"
#include "preload/allocator_list.h"
#include "preload/service.h"
#include "preload/string_list.h"
#include "report/errors.h"

#include "pub_tool_threadstate.h"

static const HChar *const allocator_signatures[ALLOCATOR_SERVICE_COUNT] = {
   [SERVICE_MALLOC] = "n",
   [SERVICE_CALLOC] = "nn",
   [SERVICE_REALLOC] = "fn",
   [SERVICE_MEMALIGN] = "nn",
   [SERVICE_ALIGNED_ALLOC] = "nn",
   [SERVICE_POSIX_MEMALIGN] = "pnn",
   [SERVICE_VALLOC] = "n",
   [SERVICE_PVALLOC] = "n",
   [SERVICE_FREE] = "f",
   [SERVICE_USABLE_SIZE] = "n",
   [SERVICE_NEW] = "n",
   [SERVICE_NEW_ARRAY] = "n",
   [SERVICE_ALIGNED_NEW] = "nn",
   [SERVICE_ALIGNED_NEW_ARRAY] = "nn",
   [SERVICE_DELETE] = "f",
   [SERVICE_DELETE_ARRAY] = "f",
   [SERVICE_SIZED_DELETE] = "f",
   [SERVICE_SIZED_DELETE_ARRAY] = "f",
   [SERVICE_ALIGNED_DELETE] = "f",
   [SERVICE_ALIGNED_DELETE_ARRAY] = "f",
   [SERVICE_SIZED_ALIGNED_DELETE] = "f",
   [SERVICE_SIZED_ALIGNED_DELETE_ARRAY] = "f",
   [SERVICE_ADOPT] = "",
   [SERVICE_ADOPT_ARRAY] = "",
   [SERVICE_MALLINFO] = "p",
   [SERVICE_MALLINFO2] = "p",
};

#define SIGNATURE_OF(name, kind, signature) signature,
static const HChar *const string_signatures[] = {STRING_FUNCTIONS(SIGNATURE_OF)};

const HChar *signature_of_service(UInt number) {
   return number < FIRST_STRING_SERVICE ? allocator_signatures[number]
                                        : string_signatures[number - FIRST_STRING_SERVICE];
}

static ULong bits_that_matter(HChar kind) {
   return kind == '-' ? 0 : kind == 'c' ? 0xFF : kind == 'w' ? 0xFFFFFFFF : ~0ULL;
}

/* Whatever the garbage points at, it is not the block that the program meant. A pointer that the
   program has only declared unset is still the right one. */
static void refuse_to_free(Registers *call, Origin origin) {
   report_unset_free(VG_(get_running_tid)(), call->values.guest_RDI, origin);
   call->values.guest_RDI = 0;
   call->marks.guest_RDI = NO_MARK;
}

void check_service_arguments(Registers *call, UWord number) {
   const HChar *signature = signature_of_service(number);
   for (UInt index = 0; signature[index]; index++) {
      Int offset = argument_offset(index);
      ULong unset = unset_bits_of_register(call, offset) & bits_that_matter(signature[index]);
      Origin origin = register_origins[offset / 8];
      if (!unset)
         continue;
      if (signature[index] == 'p')
         use_unset_address(origin, 1);
      else if (signature[index] == 'f' && unset == ~0ULL && kind_of_origin(origin) != FROM_REQUEST)
         refuse_to_free(call, origin);
      else
         decide_on_unset(origin);
      return;
   }
}
