/* io_setup maps a ring wherever the kernel likes, far above any shadow, and libaio reads it. So we
   move the ring down before the core or the program sees it. The kernel follows such a move. */
#include "core/io_rings.h"

#include "core/memory.h"
#include "core/syscall_table.h"
#include "marks/address_space.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_machine.h"
#include "pub_tool_vkiscnums.h"

#include "libvex_guest_amd64.h"

static SysRes move_ring(const struct vki_aio_ring *ring) {
   SizeT size = VG_PGROUNDUP(sizeof *ring + ring->nr * sizeof(struct vki_io_event));
   UWord flags = VKI_MREMAP_MAYMOVE | VKI_MREMAP_FIXED;
   SysRes place = VG_(am_mmap_anon_float_client)(size, VKI_PROT_READ | VKI_PROT_WRITE);
   return sr_isError(place)
             ? place
             : VG_(do_syscall)(__NR_mremap, (Addr)ring, size, size, flags, sr_Res(place), 0, 0, 0);
}

/* The core calls this only on success. */
void WRAP(vgSysWrap_linux_sys_io_setup_after)(ThreadId tid, void *arguments, void *status) {
   Addr *context = NULL;
   PtrdiffT offset = offsetof(VexGuestAMD64State, guest_RSI);
   VG_(get_shadow_regs_area)(tid, (UChar *)&context, 0, offset, sizeof context);
   SysRes moved = move_ring((const struct vki_aio_ring *)*context);
   if (sr_isError(moved)) {
      /* The kernel has run out of mappings, as it may in io_setup itself. */
      raw_syscall(__NR_io_destroy, *context, 0, 0, 0);
      ((SyscallStatus *)status)->result = moved;
      *context = 0;
      return;
   }
   *context = sr_Res(moved);
   REAL(vgSysWrap_linux_sys_io_setup_after)(tid, arguments, status);
}
