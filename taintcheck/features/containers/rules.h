/* The allowances for accesses outside a container's elements. Each takes a live element's mark. */
#pragma once

#include "check/allowance.h"

AllowanceRule has_container_changed, is_in_own_method, is_in_optimised_cxx, is_in_stream_buffer;
AllowanceRule is_beyond_buffer, is_beside_array;

/* Gives the area the rule's proposal as its extent. */
void take_proposal(Access *access);
/* Lets it reach all of its block or variable, until an accessor is next called. */
void widen_to_whole(Access *access);
