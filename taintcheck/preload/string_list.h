/* The string functions that are replaced. The preload and the tool both number them in this order.
   Each row has a function's name and its kind of entry; see strings.c for the kinds.

   An alias (index, rindex, bcmp, __GI_strlen) needs no row: the core redirects an address, and
   follows an ifunc to the variant that it picks. */
#pragma once

#define STRING_FUNCTIONS(ROW)                                                                      \
   ROW(strlen, LIBC_AND_LOADER)                                                                    \
   ROW(strnlen, LIBC_AND_LOADER)                                                                   \
   ROW(strchr, LIBC_AND_LOADER)                                                                    \
   ROW(strchrnul, LIBC_AND_LOADER)                                                                 \
   ROW(strrchr, LIBC_AND_LOADER)                                                                   \
   ROW(memchr, LIBC_AND_LOADER)                                                                    \
   ROW(memrchr, LIBC_AND_LOADER)                                                                   \
   ROW(rawmemchr, LIBC_AND_LOADER)                                                                 \
   ROW(strspn, LIBC_AND_LOADER)                                                                    \
   ROW(strcspn, LIBC_AND_LOADER)                                                                   \
   ROW(strpbrk, LIBC)                                                                              \
   ROW(wcslen, LIBC)                                                                               \
   ROW(wcsnlen, LIBC)                                                                              \
   ROW(wcschr, LIBC)                                                                               \
   ROW(wcschrnul, LIBC)                                                                            \
   ROW(wcsrchr, LIBC)                                                                              \
   ROW(wmemchr, LIBC)                                                                              \
                                                                                                   \
   ROW(strstr, LIBC)                                                                               \
   ROW(strcasestr, THREAD_LOCALE)                                                                  \
   ROW(memmem, LIBC)                                                                               \
                                                                                                   \
   ROW(strcmp, LIBC_AND_LOADER)                                                                    \
   ROW(strncmp, LIBC_AND_LOADER)                                                                   \
   ROW(memcmp, LIBC_AND_LOADER)                                                                    \
   ROW(__memcmpeq, LIBC)                                                                           \
   ROW(strcasecmp, THREAD_LOCALE)                                                                  \
   ROW(strncasecmp, THREAD_LOCALE)                                                                 \
   ROW(strcasecmp_l, THIRD_IS_LOCALE)                                                              \
   ROW(strncasecmp_l, FOURTH_IS_LOCALE)                                                            \
   ROW(wcscmp, LIBC)                                                                               \
   ROW(wcsncmp, LIBC)                                                                              \
   ROW(wmemcmp, LIBC)                                                                              \
                                                                                                   \
   ROW(memcpy, OWN)                                                                                \
   ROW(memmove, LIBC_AND_LOADER)                                                                   \
   ROW(mempcpy, LIBC_AND_LOADER)                                                                   \
   ROW(memccpy, LIBC)                                                                              \
   ROW(bcopy, LIBC)                                                                                \
   ROW(memset, LIBC_AND_LOADER)                                                                    \
   ROW(bzero, LIBC)                                                                                \
   ROW(wmemcpy, LIBC)                                                                              \
   ROW(wmemmove, LIBC)                                                                             \
   ROW(wmempcpy, LIBC)                                                                             \
   ROW(wmemset, LIBC)                                                                              \
   ROW(__memcpy_chk, OWN_FORTIFIED)                                                                \
   ROW(__memmove_chk, FORTIFIED_COUNT)                                                             \
   ROW(__mempcpy_chk, FORTIFIED_COUNT)                                                             \
   ROW(__memset_chk, FORTIFIED_COUNT)                                                              \
   ROW(__wmemcpy_chk, FORTIFIED_COUNT)                                                             \
   ROW(__wmemmove_chk, FORTIFIED_COUNT)                                                            \
   ROW(__wmempcpy_chk, FORTIFIED_COUNT)                                                            \
   ROW(__wmemset_chk, FORTIFIED_COUNT)                                                             \
                                                                                                   \
   ROW(strcpy, LIBC_AND_LOADER)                                                                    \
   ROW(stpcpy, LIBC_AND_LOADER)                                                                    \
   ROW(strncpy, LIBC)                                                                              \
   ROW(stpncpy, LIBC)                                                                              \
   ROW(strcat, LIBC)                                                                               \
   ROW(strncat, LIBC)                                                                              \
   ROW(wcscpy, LIBC)                                                                               \
   ROW(wcpcpy, LIBC)                                                                               \
   ROW(wcsncpy, LIBC)                                                                              \
   ROW(wcpncpy, LIBC)                                                                              \
   ROW(wcscat, LIBC)                                                                               \
   ROW(wcsncat, LIBC)                                                                              \
   ROW(__strcpy_chk, FORTIFIED_STRING)                                                             \
   ROW(__stpcpy_chk, FORTIFIED_STRING)                                                             \
   ROW(__strncpy_chk, FORTIFIED_COUNT)                                                             \
   ROW(__stpncpy_chk, FORTIFIED_COUNT)                                                             \
   ROW(__strcat_chk, FORTIFIED_STRING)                                                             \
   ROW(__strncat_chk, FORTIFIED_STRING)                                                            \
   ROW(__wcscpy_chk, FORTIFIED_STRING)                                                             \
   ROW(__wcpcpy_chk, FORTIFIED_STRING)                                                             \
   ROW(__wcsncpy_chk, FORTIFIED_COUNT)                                                             \
   ROW(__wcpncpy_chk, FORTIFIED_COUNT)                                                             \
   ROW(__wcscat_chk, FORTIFIED_STRING)                                                             \
   ROW(__wcsncat_chk, FORTIFIED_STRING)
