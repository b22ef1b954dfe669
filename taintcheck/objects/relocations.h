/* Reads an object's dynamic relocations, to tell which words of its data hold addresses. */
#pragma once

#include "objects/object.h"

typedef void WordVisitor(Addr word, void *context);

/* Visits each word that the dynamic linker fills with an address, but for those of the PLT. */
void visit_relocated_words(Object *object, WordVisitor *visit, void *context);

/* Visits the program's own copy of each library variable that it names. */
void visit_copied_variables(Object *program, void (*visit)(Range copy, void *context),
                            void *context);
