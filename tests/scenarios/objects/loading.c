/* Loads the libraries named after the first argument, in the way that it names. */
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include "ask.h"

typedef long *Counts(void);

static void *load(const char *path) {
   void *library = dlopen(path, RTLD_NOW);
   EXPECT(library);
   return library;
}

static void *use_dynamic_tls(void *counts) {
   EXPECT(tls_block(counts) == 0);
   EXPECT(is_thread_local(counts, ((Counts *)counts)(), 4 * sizeof(long), "library_counts"));
   return NULL;
}

static void *use_static_tls(void *counts) {
   EXPECT(tls_block(counts) != 0);
   EXPECT(is_thread_local(counts, ((Counts *)counts)(), 4 * sizeof(long), "library_counts"));
   return NULL;
}

/* Each library takes the module number of the one before, whose block is still in the DTV. */
static void load_in_turn(char **paths, void *(*use_tls)(void *counts)) {
   for (; *paths; paths++) {
      void *library = load(*paths);
      void *counts = dlsym(library, "counts");
      int *table = dlsym(library, "library_table");
      EXPECT(object_of(table) && strcmp(object_of(table)->path, *paths) == 0);
      EXPECT(is_global(table, 6 * sizeof(int), "library_table"));
      EXPECT(PROBE(PROBE_EXPORTS, table, "counts") && !PROBE(PROBE_EXPORTS, table, "count"));
      use_tls(counts);
      pthread_t thread;
      EXPECT(pthread_create(&thread, NULL, use_tls, counts) == 0);
      pthread_join(thread, NULL);
      EXPECT(PROBE(PROBE_TLS_BLOCK, counts, 8) == 0 && PROBE(PROBE_TLS_BLOCK, counts, table) == 0);
      const Symbol *symbol = global_at(table);
      dlclose(library);
      EXPECT(!object_of(table) && strcmp(symbol->name, "library_table") == 0);
   }
}

static void map_as_data(const char *path) {
   int fd = open(path, O_RDONLY);
   for (int rights = PROT_READ; rights <= (PROT_READ | PROT_WRITE | PROT_EXEC); rights += 2) {
      char *bytes = mmap(NULL, lseek(fd, 0, SEEK_END), rights, MAP_PRIVATE, fd, 0);
      EXPECT(bytes != MAP_FAILED && !object_of(bytes));
   }
}

static void replace_after_loading(const char *path, const char *replacement) {
   void *library = load(path);
   int *table = dlsym(library, "library_table");
   EXPECT(rename(replacement, path) == 0);
   EXPECT(object_of(table) && !global_at(table));
   FrameRule rule = {0};
   EXPECT(PROBE(PROBE_FRAME_RULE, dlsym(library, "counts"), &rule) && rule.cfa_offset == 8);
}

/* Asks everything. Whatever the answers, the symbols must lie in the object. */
static void load_damaged(char **paths) {
   for (; *paths; paths++) {
      void *library = load(*paths);
      void *counts = dlsym(library, "counts");
      int *table = dlsym(library, "library_table");
      const Object *object = object_of(table);
      const Symbol *symbol = global_at(table);
      FrameRule rule = {0};
      PROBE(PROBE_FRAME_RULE, counts, &rule);
      PROBE(PROBE_THREAD_LOCAL, counts, 0);
      EXPECT(object && tls_block(counts) == 0);
      EXPECT(!symbol ||
             (object->start <= symbol->start && symbol->size <= object->end - symbol->start));
      dlclose(library);
   }
}

int main(int count, char **words) {
   EXPECT(count > 2);
   if (strcmp(words[1], "dynamic-tls") == 0)
      load_in_turn(words + 2, use_dynamic_tls);
   else if (strcmp(words[1], "static-tls") == 0)
      load_in_turn(words + 2, use_static_tls);
   else if (strcmp(words[1], "data") == 0)
      map_as_data(words[2]);
   else if (strcmp(words[1], "replaced") == 0)
      replace_after_loading(words[2], words[3]);
   else
      load_damaged(words + 2);
   puts("done");
}
