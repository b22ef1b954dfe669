/* For tests that send a pointer along some route and require that its mark arrives. */
#pragma once

#include "test.h"

/* Its address belongs to a live block again, so nothing but its mark can show that it is stale. */
TEST_HELPER char *stale_pointer(void) {
   void *stale = malloc(56);
   free(hide(stale));
   for (int i = 0; i < 1000; i++)
      if (hide(malloc(56)) == hide(stale))
         return (char *)stale;
   REQUIRE(!"freed memory is reused");
   return NULL;
}

/* One report for each call, if the pointer still has its mark. */
TEST_HELPER void write_through(void *pointer) {
   *(volatile char *)hide(pointer) = 1;
   keep(pointer);
}
