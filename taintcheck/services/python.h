/* Says when Python's own allocator hides faults. */
#pragma once

void python_note_init(void);
