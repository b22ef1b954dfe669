/* Keeps marks true to their values when the kernel or the core changes memory and registers. */
#pragma once

void events_register(void);
