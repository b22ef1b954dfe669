/* How a feature adds to the generated code. It costs nothing until it has been added. */
#pragma once

#include "instrument/translation.h"
#include "objects/object.h"

/* The hooks are in the order in which they are called. Any may be NULL. */
typedef struct Extension {
   /* While instructions are as decoded. `number` is the service's, as in preload/service.h. */
   Service (*choose_service)(UInt number, Service service);
   void (*after_service)(IRSB *block, UInt number);
   void (*at_start_of_run)(IRSB *block, Addr ip);
   void (*after_run)(IRSB *block, Object *object);

   /* After the block has been optimised. */
   IRSB *(*before_block)(IRSB *block);
   /* Before the first instruction, which lies at `ip`, does anything. */
   void (*at_first_instruction)(IRSB *out, Addr ip);
   /* `ip` is that of the latest instruction, or 0 before the first. */
   void (*before_statement)(IRSB *out, const IRStmt *statement, Addr ip);
   /* For an assignment of a helper's result. True if it was a marker of the feature's. */
   Bool (*instrument_marker)(Translation *translation, const IRStmt *assignment);
   /* `mark` is NULL if the access needs no check of its mark; `guard`, if it always happens. */
   void (*after_check)(Translation *translation, IRExpr *address, IRExpr *mark, UWord shape,
                       IRExpr *guard);
   /* `ip` is that of the last instruction. */
   void (*after_block)(IRSB *out, Addr ip);

   /* Set if it would notice an instruction that starts twice, as one does where a quick block
      leaves for its careful version. Every block is then careful. */
   Bool sees_each_instruction;

   /* Set if it reads registers only as a function starts or returns. Others may then be written
      back late. */
   Bool allows_late_registers;

   /* Unless this is set, the cache is off from the moment that the extension is added. A block from
      the cache skips the hooks, so set it only if both of these hold:
      - What the hooks add depends only on the block, its object's file, the flags that have
        FLAG_CHANGES_CODE, `variant`, and the records that they log (see instrument/records.h).
      - They do nothing else, or they are in the first group and call log_side_effect. */
   Bool is_safe_to_cache;
   /* May be NULL. A hash of any state of the run that the added code depends on. A kept block is
      used only while this returns what it did when the block was made. */
   ULong (*variant)(void);

   struct Extension *next;
} Extension;

extern Extension *extensions;

/* This affects only the blocks that are translated afterwards. */
void add_extension(Extension *extension);

/* Runs the statement that follows for each extension that has the hook, as `extension`. */
#define FOR_EACH_EXTENSION(hook)                                                                   \
   for (const Extension *extension = extensions; extension; extension = extension->next)           \
      if (extension->hook)
