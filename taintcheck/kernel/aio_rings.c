/* Moves the ring that io_setup maps down into memory that has a shadow, before the core or the
   program sees it. The kernel maps it far too high, and libaio reads it directly. The kernel keeps
   track of such a move. */
#include "amd64/instruction.h"
#include "amd64/registers.h"
#include "core/memory.h"
#include "core/syscalls.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

SysRes on_aio_ring_made(ThreadId tid) {
   Addr *context = (Addr *)thread_register(tid, RSI).addr;
   const struct vki_aio_ring *ring = (const struct vki_aio_ring *)*context;
   SizeT size = VG_PGROUNDUP(sizeof *ring + ring->nr * sizeof(struct vki_io_event));
   SysRes place = VG_(am_mmap_anon_float_client)(size, VKI_PROT_READ | VKI_PROT_WRITE);
   if (!sr_isError(place))
      place = raw_mremap(*context, size, VKI_MREMAP_MAYMOVE | VKI_MREMAP_FIXED, sr_Res(place));
   /* The kernel can run out of mappings here, as it can in io_setup itself. */
   if (sr_isError(place))
      raw_syscall(__NR_io_destroy, *context, 0, 0, 0);
   *context = sr_isError(place) ? 0 : sr_Res(place);
   return sr_isError(place) ? place : VG_(mk_SysRes_Success)(0);
}
