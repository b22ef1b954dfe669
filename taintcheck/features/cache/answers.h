/* Keeps results of a function's analysis beside its translations. */
#pragma once

#include "analysis/answers.h"

/* Calls `answerer` unless the store of the function's object has the answer. With `verifies` it
   always does, and stops the run if the two differ. */
Range answer_with_cache(const FunctionShape *function, AnswerKind kind, Answerer answerer,
                        Bool verifies);
