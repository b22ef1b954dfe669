/* Valgrind translates code when it first runs, so another process can patch it until then without a
   word. A block that has been read ahead would miss that. So its pages are hashed at the first
   fork, and again after each of the next few system calls in which one process may wait for the
   other. */
#include "features/cache/early_pages.h"

#include "base/hash.h"
#include "base/peek.h"
#include "core/translation.h"
#include "kernel/syscalls.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

/* Each check reads all of those pages, so a program that forks often gets no more than these. */
enum { CHECKS_AFTER_FORK = 16 };
enum { NOT_READ_AHEAD, NOT_HASHED };

typedef struct Pages {
   struct Pages *next;
   const Object *object;
   Addr start;
   SizeT count;
   ULong hashes[];
} Pages;

static Pages *all_pages;
static UInt checks_left;

static ULong hash_of_page(const Pages *pages, SizeT index) {
   static UChar copy[VKI_PAGE_SIZE];
   Bool is_read = peek(pages->start + index * sizeof copy, copy, sizeof copy);
   return (is_read ? hash_bytes(0, copy, sizeof copy) : 0) | (NOT_HASHED + 1);
}

static Pages **link_to(const Object *object) {
   Pages **link = &all_pages;
   while (*link && (*link)->object != object)
      link = &(*link)->next;
   return link;
}

/* The latest one to be asked for comes first. */
static Pages *pages_of(const Object *object) {
   Pages **link = link_to(object), *pages = *link;
   if (pages) {
      *link = pages->next;
   } else {
      Addr start = VG_PGROUNDDN(object->start);
      SizeT count = (VG_PGROUNDUP(object->end) - start) / VKI_PAGE_SIZE;
      pages = VG_(calloc)("taintcheck.cache", 1, sizeof *pages + count * sizeof *pages->hashes);
      *pages = (Pages){NULL, object, start, count};
   }
   pages->next = all_pages;
   return all_pages = pages;
}

void note_early_code(const Object *object, Range code) {
   Pages *pages = pages_of(object);
   for (SizeT index = (code.start - pages->start) / VKI_PAGE_SIZE;
        index < pages->count && pages->start + index * VKI_PAGE_SIZE < end_of(code); index++)
      if (pages->hashes[index] == NOT_READ_AHEAD)
         pages->hashes[index] = checks_left ? hash_of_page(pages, index) : NOT_HASHED;
}

void hash_early_pages(ThreadId tid) {
   (void)tid;
   static Bool has_forked;
   if (has_forked)
      return;
   has_forked = True;
   checks_left = CHECKS_AFTER_FORK;
   for (Pages *pages = all_pages; pages; pages = pages->next)
      for (SizeT index = 0; index < pages->count; index++)
         if (pages->hashes[index] == NOT_HASHED)
            pages->hashes[index] = hash_of_page(pages, index);
}

static Bool has_changed(const Pages *pages) {
   for (SizeT index = 0; index < pages->count; index++)
      if (pages->hashes[index] != NOT_READ_AHEAD &&
          pages->hashes[index] != hash_of_page(pages, index))
         return True;
   return False;
}

static Bool may_wait_for_process(UInt number) {
   static const UShort calls[] = {
      __NR_read,   __NR_readv,    __NR_recvfrom,      __NR_recvmsg,
      __NR_wait4,  __NR_waitid,   __NR_poll,          __NR_ppoll,
      __NR_select, __NR_pselect6, __NR_epoll_wait,    __NR_epoll_pwait,
      __NR_futex,  __NR_pause,    __NR_rt_sigsuspend, __NR_rt_sigtimedwait,
      __NR_kill,   __NR_tgkill,   __NR_nanosleep,     __NR_clock_nanosleep};
   for (UInt index = 0; index < sizeof calls / sizeof *calls; index++)
      if (calls[index] == number)
         return True;
   return False;
}

static void check_pages(UInt number) {
   if (LIKELY(!checks_left) || !may_wait_for_process(number))
      return;
   checks_left--;
   for (Pages *pages = all_pages; pages; pages = pages->next) {
      if (has_changed(pages)) {
         discard_translations_in(pages->start, pages->count * VKI_PAGE_SIZE);
         VG_(memset)(pages->hashes, NOT_READ_AHEAD, pages->count * sizeof *pages->hashes);
      }
   }
}

static void forget_pages(Object *unloading) {
   Pages **link = link_to(unloading), *pages = *link;
   if (pages)
      *link = pages->next;
   VG_(free)(pages);
}

void early_pages_init(void) {
   objects_on_unload(forget_pages);
   after_any_call = check_pages;
}
