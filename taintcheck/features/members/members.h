/* --sub-objects=yes: a pointer to an array in a struct gets a mark of its own, which dies with the
   area that holds the struct. */
#pragma once

#include "areas/area.h"
#include "check/allowance.h"
#include "features/feature.h"

extern const Feature members_feature;
extern const AreaClass member_areas;

/* Allowances for a correct program that may get from the member to that address. The access is then
   checked against the block or variable that holds the struct. */
AllowanceRule leads_back_to_struct, is_in_optimised_code;
void judge_by_whole(Access *access);
