/* What each service takes, so that an unset argument can be reported. */
#pragma once

#include "amd64/registers.h"

/* One letter for each argument:
      p  a pointer that it follows      n  a size, or another word that it decides on
      f  a block that it frees          c, w  a narrow or wide character that it looks for
      -  one that it only copies, or does not use */
const HChar *signature_of_service(UInt number);

/* Generated code calls this before a service, where one of its arguments may be unset. */
void check_service_arguments(Registers *call, UWord number);
