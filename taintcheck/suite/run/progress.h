/* The running count on a terminal. Elsewhere these do nothing. */
#pragma once

/* Shows the current totals, if they have changed. */
void show_progress(void);
/* Gives the terminal back as it was. A later show_progress starts anew. */
void hide_progress(void);
