/* Steps into the core's replacement of functions. */
#include "core/redirection.h"

CORE_WRAPPED(Addr, VG_(redir_do_lookup), (Addr original, Bool *is_wrapper));

Addr WRAP(VG_(redir_do_lookup))(Addr original, Bool *is_wrapper) {
   Addr replacement = REAL(VG_(redir_do_lookup))(original, is_wrapper);
   return replacement != original && on_redirection(original, replacement) ? replacement : original;
}
