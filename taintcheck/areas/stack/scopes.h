/* Ends the locals whose lives end before their function's. */
#pragma once

#include "amd64/registers.h"
#include "areas/stack/life_ends.h"
#include "report/facts.h"

/* Generated code calls this before the instruction. */
void reach_life_end(Registers *registers, LifeEnd *end);

/* Says how the pointer's local has ended, if its function still runs. */
void survey_early_end(Pointer pointer, Scene *scene);
