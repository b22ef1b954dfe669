/* Lets the tool change the core's decision on whether a function is replaced, and by what. */
#include "core/redirection.h"

CORE_WRAPPED(Addr, VG_(redir_do_lookup), (Addr original, Bool *is_wrapper));

Addr WRAP(VG_(redir_do_lookup))(Addr original, Bool *is_wrapper) {
   Bool wraps = False;
   Addr replacement =
      on_redirection(original, REAL(VG_(redir_do_lookup))(original, &wraps), &wraps);
   if (is_wrapper)
      *is_wrapper = wraps;
   return replacement;
}
