/* Keeps the count on the terminal's last row. The tests' output scrolls above it, so the two never
   mix. A terminal that takes no escape sequences gets a line for each new finding. */
#include "suite/run/progress.h"

#include "suite/base/strings.h"
#include "suite/merge/findings.h"
#include "suite/merge/results.h"
#include "suite/output/terminal.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SAVE_CURSOR "\0337"
#define RESTORE_CURSOR "\0338"
#define CLEAR_ROW "\033[2K"

static int rows; /* of the terminal when the last row was taken; 0 if it has not been */
static char shown[128];

static void show_plainly(const char *text) {
   static size_t shown_findings;
   if (finding_count() > shown_findings)
      dprintf(STDERR_FILENO, "%s\n", text);
   shown_findings = finding_count();
}

/* Moving down and up again makes room, if the cursor is on the last row. */
static void take_last_row(int height) {
   hide_progress();
   rows = height;
   dprintf(STDERR_FILENO, "\033D\033[A" SAVE_CURSOR "\033[1;%dr" RESTORE_CURSOR, rows - 1);
}

void show_progress(void) {
   static int is_terminal = -1;
   if (is_terminal < 0)
      is_terminal = isatty(STDERR_FILENO);
   if (!is_terminal)
      return;
   char text[sizeof shown];
   snprintf(text, sizeof text, "taintcheck: %s checked, %s so far",
            counted(results.checked, "process", "processes"),
            counted(finding_count(), "finding", "findings"));
   if (strcmp(text, shown) == 0)
      return;
   struct winsize size = {0};
   pid_t foreground = tcgetpgrp(STDERR_FILENO);
   if (!terminal_has_colour() || ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row < 3 ||
       (foreground >= 0 && foreground != getpgrp())) {
      show_plainly(text);
   } else {
      if (size.ws_row != rows)
         take_last_row(size.ws_row);
      dprintf(STDERR_FILENO, SAVE_CURSOR "\033[%d;1H" CLEAR_ROW "\033[0;7%sm%.*s" RESTORE_CURSOR,
              rows, finding_count() ? ";31" : "", size.ws_col ? size.ws_col - 1 : 79, text);
   }
   memcpy(shown, text, sizeof shown);
}

void hide_progress(void) {
   if (rows)
      dprintf(STDERR_FILENO, SAVE_CURSOR "\033[r\033[%d;1H" CLEAR_ROW RESTORE_CURSOR, rows);
   rows = 0;
   shown[0] = '\0';
}
