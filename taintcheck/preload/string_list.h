/* The string functions that are replaced. The preload and the tool both number them in this order.
   Each row has a function's name, its kind of entry and its arguments. strings.c has the kinds, and
   services/signatures.h the letters for the arguments.

   An alias (index, rindex, bcmp, __GI_strlen) needs no row: the core redirects an address, and
   follows an ifunc to the variant that it picks. */
#pragma once

#define STRING_FUNCTIONS(ROW)                                                                      \
   ROW(strlen, LIBC_AND_LOADER, "p")                                                               \
   ROW(strnlen, LIBC_AND_LOADER, "pn")                                                             \
   ROW(strchr, LIBC_AND_LOADER, "pc")                                                              \
   ROW(strchrnul, LIBC_AND_LOADER, "pc")                                                           \
   ROW(strrchr, LIBC_AND_LOADER, "pc")                                                             \
   ROW(memchr, LIBC_AND_LOADER, "pcn")                                                             \
   ROW(memrchr, LIBC_AND_LOADER, "pcn")                                                            \
   ROW(rawmemchr, LIBC_AND_LOADER, "pc")                                                           \
   ROW(strspn, LIBC_AND_LOADER, "pp")                                                              \
   ROW(strcspn, LIBC_AND_LOADER, "pp")                                                             \
   ROW(strpbrk, LIBC, "pp")                                                                        \
   ROW(wcslen, LIBC, "p")                                                                          \
   ROW(wcsnlen, LIBC, "pn")                                                                        \
   ROW(wcschr, LIBC, "pw")                                                                         \
   ROW(wcschrnul, LIBC, "pw")                                                                      \
   ROW(wcsrchr, LIBC, "pw")                                                                        \
   ROW(wmemchr, LIBC, "pwn")                                                                       \
                                                                                                   \
   ROW(strstr, LIBC, "pp")                                                                         \
   ROW(strcasestr, THREAD_LOCALE, "pp")                                                            \
   ROW(memmem, LIBC, "pnpn")                                                                       \
                                                                                                   \
   ROW(strcmp, LIBC_AND_LOADER, "pp")                                                              \
   ROW(strncmp, LIBC_AND_LOADER, "ppn")                                                            \
   ROW(memcmp, LIBC_AND_LOADER, "ppn")                                                             \
   ROW(__memcmpeq, LIBC, "ppn")                                                                    \
   ROW(strcasecmp, THREAD_LOCALE, "pp")                                                            \
   ROW(strncasecmp, THREAD_LOCALE, "ppn")                                                          \
   ROW(strcasecmp_l, THIRD_IS_LOCALE, "pp")                                                        \
   ROW(strncasecmp_l, FOURTH_IS_LOCALE, "ppn")                                                     \
   ROW(wcscmp, LIBC, "pp")                                                                         \
   ROW(wcsncmp, LIBC, "ppn")                                                                       \
   ROW(wmemcmp, LIBC, "ppn")                                                                       \
                                                                                                   \
   ROW(memcpy, OWN, "ppn")                                                                         \
   ROW(memmove, LIBC_AND_LOADER, "ppn")                                                            \
   ROW(mempcpy, LIBC_AND_LOADER, "ppn")                                                            \
   ROW(memccpy, LIBC, "ppcn")                                                                      \
   ROW(bcopy, LIBC, "ppn")                                                                         \
   ROW(memset, LIBC_AND_LOADER, "p-n")                                                             \
   ROW(bzero, LIBC, "pn")                                                                          \
   ROW(wmemcpy, LIBC, "ppn")                                                                       \
   ROW(wmemmove, LIBC, "ppn")                                                                      \
   ROW(wmempcpy, LIBC, "ppn")                                                                      \
   ROW(wmemset, LIBC, "p-n")                                                                       \
   ROW(__memcpy_chk, OWN_FORTIFIED, "ppn")                                                         \
   ROW(__memmove_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__mempcpy_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__memset_chk, FORTIFIED_COUNT, "p-n")                                                       \
   ROW(__wmemcpy_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__wmemmove_chk, FORTIFIED_COUNT, "ppn")                                                     \
   ROW(__wmempcpy_chk, FORTIFIED_COUNT, "ppn")                                                     \
   ROW(__wmemset_chk, FORTIFIED_COUNT, "p-n")                                                      \
                                                                                                   \
   ROW(strcpy, LIBC_AND_LOADER, "pp")                                                              \
   ROW(stpcpy, LIBC_AND_LOADER, "pp")                                                              \
   ROW(strncpy, LIBC, "ppn")                                                                       \
   ROW(stpncpy, LIBC, "ppn")                                                                       \
   ROW(strcat, LIBC, "pp")                                                                         \
   ROW(strncat, LIBC, "ppn")                                                                       \
   ROW(wcscpy, LIBC, "pp")                                                                         \
   ROW(wcpcpy, LIBC, "pp")                                                                         \
   ROW(wcsncpy, LIBC, "ppn")                                                                       \
   ROW(wcpncpy, LIBC, "ppn")                                                                       \
   ROW(wcscat, LIBC, "pp")                                                                         \
   ROW(wcsncat, LIBC, "ppn")                                                                       \
   ROW(__strcpy_chk, FORTIFIED_STRING, "pp")                                                       \
   ROW(__stpcpy_chk, FORTIFIED_STRING, "pp")                                                       \
   ROW(__strncpy_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__stpncpy_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__strcat_chk, FORTIFIED_STRING, "pp")                                                       \
   ROW(__strncat_chk, FORTIFIED_STRING, "ppn")                                                     \
   ROW(__wcscpy_chk, FORTIFIED_STRING, "pp")                                                       \
   ROW(__wcpcpy_chk, FORTIFIED_STRING, "pp")                                                       \
   ROW(__wcsncpy_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__wcpncpy_chk, FORTIFIED_COUNT, "ppn")                                                      \
   ROW(__wcscat_chk, FORTIFIED_STRING, "pp")                                                       \
   ROW(__wcsncat_chk, FORTIFIED_STRING, "ppn")
