/* Checks a struct's first member under --sub-objects. It has the same address as the struct, so a
   pointer to it keeps the struct's mark. Only as the argument of a string function is it sure to
   mean the member. */
#pragma once

#include "amd64/registers.h"
#include "features/members/member_areas.h"
#include "objects/object.h"

/* Records that the call which returns to `return_address` passes a pointer to a first member, as
   argument 0 or 1. */
void note_first_member(const Object *object, Addr return_address, UInt argument,
                       const Member *member);

/* An Extension's choose_service hook. */
Service narrow_for_strings(UInt number, Service service);
