/* Writes the result files, and removes those of an earlier run. The folder may be any of the
   user's, so a file is taken for ours only if both its name and its first bytes say so. */
#include "suite/output/folder.h"

#include "suite/base/files.h"
#include "suite/base/memory.h"
#include "suite/base/settings.h"
#include "suite/base/strings.h"
#include "suite/merge/results.h"
#include "suite/output/junit.h"
#include "suite/output/page.h"
#include "suite/output/sarif.h"
#include "suite/output/text_report.h"
#include "suite/output/wording.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define XML_FOLDER "xml"

/* The last run's new.supp, if this run uses it. It must then keep its entries. */
static char *suppressions_in_use;

static void write_suppressions(FILE *out) {
   fputs(suppressions_in_use ? suppressions_in_use
                             : "# " SIGNATURE
                               ". To accept these findings, keep a copy of this file\n"
                               "# and name it with --suppressions=FILE.\n",
         out);
   FOR_EACH_ITEM(const Finding, finding, results.findings)
      put_suppressions(out, finding);
}

static const struct {
   const char *name;
   void (*write)(FILE *out);
} files[] = {{"report.txt", write_text_report},
             {"report.sarif", write_sarif},
             {"junit.xml", write_junit},
             {"new.supp", write_suppressions},
             {"index.html", write_page}};

static char *path_of(const char *name) { return format("%s/%s", settings.results, name); }

static bool is_missing(const char *path) {
   struct stat status;
   return lstat(path, &status) != 0;
}

/* A full disk leaves our files empty, and an empty file holds nothing of the user's. */
static bool may_replace(const char *path) {
   struct stat status;
   size_t size = 0;
   OWNED char *start =
      lstat(path, &status) == 0 && S_ISREG(status.st_mode) ? read_file(path, 512, &size) : NULL;
   return start ? !size || strstr(start, SIGNATURE) : is_missing(path);
}

static _Noreturn void refuse(const char *path) {
   fail("%s was not written by taintcheck, so it will not be replaced.\n"
        "Move it, or choose another folder with --results=FOLDER.",
        path);
}

static bool write_file(const char *path, const char *text, int manner) {
   int file = open(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC | manner, 0666);
   FILE *out = file < 0 ? NULL : fdopen(file, "w");
   if (!out)
      return false;
   bool is_written = fputs(text, out) >= 0;
   return (fclose(out) == 0) & is_written;
}

/* A folder that is all ours stays out of `git status`. */
static bool make_folder(void) {
   OWNED char *path = copy(settings.results);
   for (char *slash = path; (slash = strchr(slash + 1, '/')) && slash[1]; *slash = '/') {
      *slash = '\0';
      mkdir(path, 0777);
   }
   if (mkdir(path, 0777) != 0)
      return errno == EEXIST;
   OWNED char *ignored = path_of(".gitignore");
   return write_file(ignored, "# " SIGNATURE ".\n*\n", O_EXCL);
}

/* The lock lasts until the suite exits. */
static void lock_folder(void) {
   int folder = make_folder() ? open(settings.results, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
   if (folder < 0 || access(settings.results, W_OK) != 0)
      fail("cannot write results in %s: %s.\nChoose another folder with --results=FOLDER.",
           settings.results, strerror(errno));
   if (flock(folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      fail("another run is writing its results in %s.\n"
           "Choose another folder with --results=FOLDER.",
           settings.results);
}

/* Adds the files of an earlier run to `stale`. */
static void find_stale_xml(List *stale) {
   OWNED char *path = path_of(XML_FOLDER);
   if (is_missing(path))
      return;
   OWNED char *target = read_link(path);
   DIR *folder = target ? NULL : opendir(path);
   if (!folder)
      refuse(path);
   for (const struct dirent *entry; (entry = readdir(folder));) {
      size_t digits = strspn(entry->d_name, "0123456789");
      bool is_remarks = text_equals(entry->d_name, REMARKS_FILE);
      if (!is_remarks && !(digits && text_equals(entry->d_name + digits, ".xml")))
         continue;
      char *file = format("%s/%s", path, entry->d_name);
      if (!may_replace(file))
         refuse(file);
      list_add(stale, file);
   }
   closedir(folder);
}

static bool is_used_for_suppressions(const char *path) {
   FOR_EACH_ITEM(const char, flag, settings.settled_flags)
      if (text_after(flag, "--suppressions=") && are_same_file(strchr(flag, '=') + 1, path))
         return true;
   return false;
}

/* Old results go at once, so that a run that is killed leaves none to be taken for its own. */
void prepare_results_folder(void) {
   lock_folder();
   List stale = {0};
   for (size_t index = 0; index < COUNT_OF(files); index++) {
      OWNED char *path = path_of(files[index].name);
      size_t size = 0;
      if (!may_replace(path))
         refuse(path);
      if (files[index].write == write_suppressions && is_used_for_suppressions(path))
         suppressions_in_use = read_file(path, SIZE_MAX, &size);
      else
         list_add(&stale, copy(path));
   }
   if (!settings.merges)
      find_stale_xml(&stale);
   FOR_EACH_ITEM(const char, path, stale)
      unlink(path);
   list_clear(&stale, free);
   OWNED char *xml_folder = path_of(XML_FOLDER);
   if (!settings.merges)
      mkdir(xml_folder, 0777);
}

/* A comment may not come before the XML's declaration, so the signature goes after its line. */
bool append_to_xml_file(const char *name, const char *text) {
   OWNED char *path = format("%s/" XML_FOLDER "/%s", settings.results, name);
   if (!is_missing(path))
      return write_file(path, text, O_APPEND);
   int declaration = text_after(text, "<?xml ") ? (int)strcspn(text, "\n") : 0;
   OWNED char *start =
      format("%.*s\n<!-- " SIGNATURE ". -->%s", declaration, text, text + declaration);
   return write_file(path, start, O_EXCL);
}

static bool write_result(size_t index) {
   StringStream contents;
   FILE *out = open_string(&contents);
   files[index].write(out);
   OWNED char *text = close_string(&contents), *path = path_of(files[index].name);
   errno = EEXIST;
   if (may_replace(path) && write_file(path, text, O_TRUNC))
      return true;
   fprintf(stderr, "taintcheck: cannot write %s: %s\n", path, strerror(errno));
   return false;
}

bool write_results(void) {
   /* A test may have cleaned it away. */
   make_folder();
   bool are_written = true;
   for (size_t index = 0; index < COUNT_OF(files); index++)
      are_written &= write_result(index);
   return are_written;
}
