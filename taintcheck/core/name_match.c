/* Speeds up the core's matching of names. It tries every redirection on every symbol of glibc.
   Nearly all of those pairs differ before the pattern's first wildcard. */
#include "core/name_match.h"

Bool WRAP(vgPlain_string_match)(const HChar *pattern, const HChar *name) {
   for (; *pattern != '*' && *pattern != '?'; pattern++, name++) {
      if (*pattern != *name)
         return False;
      if (*pattern == '\0')
         return True;
   }
   return REAL(vgPlain_string_match)(pattern, name);
}
