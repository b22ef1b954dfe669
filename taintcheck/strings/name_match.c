/* The core tries every redirection on every symbol of glibc, with a matcher that is slow to say no.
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
