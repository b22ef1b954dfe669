/* Finds and reads the files for --merge. A file may be cut off or damaged, or hold the XML of
   several processes, and still gives every report that can be read. */
#include "suite/merge/xml_files.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/strings.h"
#include "suite/merge/reader.h"
#include "suite/merge/results.h"

#include <errno.h>
#include <fts.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The next place after `from` where `text` starts, or `end`. */
static const char *find_after(const char *from, const char *end, const char *text) {
   const char *found = from < end ? memmem(from + 1, end - from - 1, text, strlen(text)) : NULL;
   return found ? found : end;
}

/* Returns whether it is XML of ours. */
static bool read_document(const char *path, const char *start, const char *end) {
   Reader *reader = new_reader();
   bool is_damaged = false;
   while (start < end) {
      const char *fault = start + feed_reader(reader, start, end - start);
      if (fault == end || !state_of(reader).is_known)
         break;
      /* A forked child without %p in the file's name closes the XML before its parent is done. */
      is_damaged |= !state_of(reader).is_closed;
      start = find_after(fault > start ? fault - 1 : start, end, "<error>");
   }
   ReaderState state = end_reader(reader);
   results.checked += state.has_run;
   results.unfinished += state.has_run && !state.is_closed && !is_damaged;
   if (is_damaged)
      add_remark(REMARK_NOTE, path, "the XML is damaged; the reports that could be read were used");
   return state.is_known;
}

/* A folder may hold other XML, such as junit.xml. */
static void read_xml_file(const char *path, bool was_named) {
   size_t size = 0;
   OWNED char *text = read_file(path, SIZE_MAX, &size);
   if (!text) {
      add_remark(REMARK_UNCHECKED, path, strerror(errno));
      return;
   }
   bool is_known = false;
   for (const char *start = text, *end = text + size, *next; start < end; start = next) {
      next = find_after(start, end, "<?xml ");
      is_known |= read_document(path, start, next);
   }
   if (!is_known && (was_named || !size))
      add_remark(REMARK_UNCHECKED, path, size ? "it is not Valgrind's XML" : "the file is empty");
}

static int compare_names(const FTSENT **one, const FTSENT **other) {
   return strverscmp((*one)->fts_name, (*other)->fts_name);
}

void check_xml_paths(char **paths) {
   for (; *paths; paths++)
      if (access(*paths, F_OK) != 0)
         fail("cannot read %s: %s", *paths, strerror(errno));
}

void merge_xml_files(char **paths) {
   Map seen = {0};
   FTS *walk = must(fts_open(paths, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, compare_names));
   for (const FTSENT *entry; (entry = fts_read(walk));) {
      bool was_named = entry->fts_level == FTS_ROOTLEVEL;
      if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_NS || entry->fts_info == FTS_ERR) {
         add_remark(REMARK_UNCHECKED, entry->fts_path, strerror(entry->fts_errno));
      } else if (was_named ? !S_ISDIR(entry->fts_statp->st_mode)
                           : entry->fts_info == FTS_F && text_matches("*.xml", entry->fts_name)) {
         OWNED char *identity =
            format("%lx:%lx", entry->fts_statp->st_dev, entry->fts_statp->st_ino);
         if (map_add(&seen, identity))
            read_xml_file(entry->fts_path, was_named);
      }
   }
   fts_close(walk);
   map_clear(&seen);
}
