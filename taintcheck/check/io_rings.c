/* io_setup maps a ring wherever the kernel likes, far above any shadow, and libaio reads it. So we
   move the ring down before the core or the program sees it. The kernel follows such a move. */
#include "core/io_rings.h"

#include "core/memory.h"
#include "marks/address_space.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_vkiscnums.h"

#include "libvex_guest_amd64.h"

static Addr moved_ring(const struct vki_aio_ring *ring) {
   SizeT size = VG_PGROUNDUP(sizeof *ring + ring->nr * sizeof(struct vki_io_event));
   UWord flags = VKI_MREMAP_MAYMOVE | VKI_MREMAP_FIXED;
   SysRes place = VG_(am_mmap_anon_float_client)(size, VKI_PROT_READ | VKI_PROT_WRITE);
   if (!sr_isError(place))
      place = VG_(do_syscall)(__NR_mremap, (Addr)ring, size, size, flags, sr_Res(place), 0, 0, 0);
   if (sr_isError(place))
      give_up("the ring that io_setup made cannot be moved to where it has a shadow (%s).",
              VG_(strerror)(sr_Err(place)));
   return sr_Res(place);
}

/* The core calls this only on success. */
void WRAP(vgSysWrap_linux_sys_io_setup_after)(ThreadId tid, void *arguments, void *status) {
   Addr *context = NULL;
   PtrdiffT offset = offsetof(VexGuestAMD64State, guest_RSI);
   VG_(get_shadow_regs_area)(tid, (UChar *)&context, 0, offset, sizeof context);
   *context = moved_ring((const struct vki_aio_ring *)*context);
   REAL(vgSysWrap_linux_sys_io_setup_after)(tid, arguments, status);
}
