/* Frees reports and processes. Of the many that show one fault, only the first report is kept. */
#include "suite/merge/report.h"

#include <stdlib.h>

void free_frame(void *item) {
   Frame *frame = item;
   free(frame->address);
   free(frame->object);
   free(frame->function);
   free(frame->folder);
   free(frame->file);
   free(frame);
}

static void free_part(void *item) {
   Part *part = item;
   free(part->text);
   list_clear(&part->frames, free_frame);
   free(part);
}

void free_report(Report *report) {
   free(report->kind);
   free(report->unique);
   free(report->suppression_kind);
   free(report->suppression_extra);
   list_clear(&report->parts, free_part);
   list_clear(&report->suppression_frames, free);
   free(report);
}

void free_process(Process *process) {
   free(process->command);
   free(process->suite_command);
   list_clear(&process->needed_files, free);
   free(process);
}
