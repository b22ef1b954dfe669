/* A first member has its struct's address, so a pointer to it keeps the struct's mark. Only a
   string function is sure to be given the member. */
#pragma once

#include "amd64/registers.h"
#include "features/members/member_areas.h"
#include "objects/object.h"

/* The call that returns to `return_address` has such a pointer as its first or second argument. */
void note_first_member(const Object *object, Addr return_address, UInt argument,
                       const Member *member);

/* For an Extension. */
Service narrow_for_strings(UInt number, Service service);
