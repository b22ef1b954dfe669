/* Ends the locals whose lives end before their function's. */
#pragma once

#include "areas/stack/life_ends.h"
#include "report/facts.h"

/* Generated code calls this before the instruction. */
void reach_life_end(Addr frame_pointer, LifeEnd *end);
/* Whether that ends the cell's local, if it ends anything. */
Bool is_ended_by(const Cell *cell, const LifeEnd *end);

/* Says how the pointer's local has ended, if its function still runs. */
void survey_early_end(Pointer pointer, Scene *scene);
