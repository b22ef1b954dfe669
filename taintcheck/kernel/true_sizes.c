/* Corrects the size of two buffers that the core overstates: a futex word that the kernel does not
   read, and a Unix socket's path. */
#include "kernel/true_sizes.h"

#include "core/syscalls.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

/* To wake or requeue waiters, the kernel uses only the futex word's address. So a waiter may free
   the word as soon as it sees the store, before the wake; sem_post and std::latch rely on that. */
static Bool is_only_a_name(const UWord *arguments, Bool is_first_word) {
   switch ((UInt)arguments[1] & ~(VKI_FUTEX_PRIVATE_FLAG | VKI_FUTEX_CLOCK_REALTIME)) {
   case VKI_FUTEX_WAKE:
   case VKI_FUTEX_WAKE_BITSET:
   case VKI_FUTEX_REQUEUE:
      return True;
   case VKI_FUTEX_WAKE_OP:
      return is_first_word;
   case VKI_FUTEX_CMP_REQUEUE:
      return !is_first_word;
   default:
      return False;
   }
}

/* The core reads `sun_path` up to a zero, but the kernel stops at the address's length. */
static SizeT within_socket_address(Addr address, UInt length, Addr start, SizeT size) {
   if (start != address + offsetof(struct vki_sockaddr_un, sun_path))
      return size;
   return address + length > start ? VG_MIN(size, address + length - start) : 0;
}

SizeT size_that_kernel_reads(UInt number, const UWord *arguments, const HChar *parameter,
                             Addr start, SizeT size) {
   if (number == __NR_futex)
      return is_only_a_name(arguments, VG_(strcmp)(parameter, futex_word) == 0) ? 0 : size;
   if (number != __NR_bind && number != __NR_connect && number != __NR_sendto)
      return size;
   const UWord *address = arguments + (number == __NR_sendto ? 4 : 1);
   return VG_(strstr)(parameter, socket_path)
             ? within_socket_address(address[0], address[1], start, size)
             : size;
}
