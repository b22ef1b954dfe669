/* Checks each access to memory, and mirrors it in the shadow. Each of these adds the original
   statement too. */
#pragma once

#include "instrument/translation.h"

void instrument_load(Translation *translation, IRStmt *statement);
void instrument_store(Translation *translation, IRStmt *statement);
void instrument_guarded_load(Translation *translation, IRStmt *statement);
void instrument_guarded_store(Translation *translation, IRStmt *statement);
void instrument_swap(Translation *translation, IRStmt *statement);
void instrument_helper_access(Translation *translation, IRStmt *statement);
