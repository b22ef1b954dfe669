/* Adds blocks to the core's table before the program reaches them, and links their jumps before it
   takes them. Each saves a return to the scheduler. They are ordinary blocks and links, which the
   core finds, discards and undoes like those that it has asked for. */
#pragma once

#include "core/private.h"

#include "libvex.h"

/* A jump to a known address, as generated code describes it when it asks the core for a link. */
typedef struct {
   void *place;
   Addr target;
} ChainedExit;

/* If set, it is called once the core has added the first version of the block at `ip`. The
   functions below are for it alone. */
extern void (*after_block_added)(Addr ip);

/* False if the table has the block at `ip` already, or if a replacement is to run in its place. */
Bool lacks_ordinary_block(Addr ip);

/* Starts to load what adding that block will touch. */
void prefetch_for_block(Addr ip);

/* For code from the same mapping as the block that has just been added. Returns where it now lies.
 */
UChar *add_early_block(const VexGuestExtents *extents, const UChar *code, UInt size,
                       UInt instructions);

/* Links the exit now, or else when its target is added. */
void link_early(ChainedExit exit);

/* The exit that generated code has last asked the core to link. */
extern const void *exit_being_linked;
