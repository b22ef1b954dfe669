/* Finds the tool's implementation of a replaced string function, by its number. */
#include "services/strings/services.h"

#include "services/strings/functions.h"

#define SERVICE_OF(name, kind, signature) serve_##name,
static const Service services[] = {STRING_FUNCTIONS(SERVICE_OF)};

Service string_service(UInt number) {
   return number < sizeof services / sizeof *services ? services[number] : NULL;
}
