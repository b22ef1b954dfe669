/* Decides which translations are kept, and answers the core from the store where it can. */
#include "features/cache/cache.h"

#include "base/confinement.h"
#include "base/give_up.h"
#include "base/hash.h"
#include "base/options.h"
#include "base/stats.h"
#include "core/debugger.h"
#include "core/dispatch.h"
#include "core/early_blocks.h"
#include "features/cache/answers.h"
#include "features/cache/early_pages.h"
#include "features/cache/entry.h"
#include "features/cache/folder.h"
#include "features/cache/location.h"
#include "features/cache/read_ahead.h"
#include "features/cache/store.h"
#include "features/cache/symbols.h"
#include "features/cache/tables.h"
#include "instrument/code_ahead.h"
#include "instrument/extensions.h"
#include "instrument/translate.h"
#include "kernel/code_changes.h"
#include "kernel/resumption.h"
#include "kernel/syscalls.h"
#include "objects/dwarf/helper.h"
#include "objects/dwarf/loading.h"

#include "pub_tool_clientstate.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_options.h"
#include "pub_tool_vki.h"
#include "pub_tool_xarray.h"

enum { CACHE_OFF, CACHE_ON, CACHE_VERIFIED };
enum { LARGEST_SIZE = 1 << 24 };

static Int cache_mode = CACHE_ON;
static const HChar *chosen_folder;
/* What the process that has started this one has settled; empty if it has no cache. */
static const HChar *inherited_folder;
static const HChar *folder; /* NULL if there is no cache */
static Int megabytes = 1024;
static VexControl settings_at_start;

/* Entries are made and read here. */
static EntryBuffer fresh, kept;

static Bool are_extensions_safe(void) {
   for (const Extension *extension = extensions; extension; extension = extension->next)
      if (!extension->is_safe_to_cache)
         return False;
   return True;
}

/* False if the code will depend on something that neither the store's key nor an entry covers: the
   core's code for a wrapped function, its tracing or profiling, or gdb. */
static Bool is_ordinary(const VexTranslateArgs *arguments) {
   return are_extensions_safe() && !arguments->preamble_function && arguments->disp_cp_xindir &&
          !arguments->traceflags && !arguments->addProfInc && !arguments->instrument2 &&
          !has_met_debugger &&
          VG_(memcmp)(&settings_at_start, &VG_(clo_vex_control), sizeof settings_at_start) == 0;
}

/* A hash of the state that generated code depends on, and that can change during a run. */
static ULong current_modes(const TranslationJob *job) {
   ULong modes = services_are_resumable | (after_shadow_copy != NULL) << 1 |
                 may_defer_registers() << 2 | job->version << 3;
   for (const Extension *extension = extensions; extension; extension = extension->next)
      modes = mix_in(mix_in(modes, (Addr)extension), extension->variant ? extension->variant() : 0);
   return modes;
}

/* Stops the run if the store has the same block with other code. False if it does not have it. */
static Bool is_confirmed(Store *store, const Entry *entry) {
   UInt position = 0;
   while (next_entry(store, entry->address, &position, &kept.entry)) {
      if (!is_for_same_input(&kept.entry, entry))
         continue;
      if (kept.entry.checksum != entry->checksum)
         give_up("the kept translation of %#lx differs from a new one. Run with "
                 "--translation-cache=no, and tell us.",
                 entry->address);
      stats.translations_verified++;
      return True;
   }
   return False;
}

/* NULL if the job's translation is neither to be reused nor kept. */
static Store *store_of(const TranslationJob *job) {
   const VexTranslateArgs *arguments = &job->arguments;
   Object *object = is_ordinary(arguments) ? object_at(arguments->guest_bytes_addr) : NULL;
   return object && has_fixed_code(object) ? store_for(object, &arguments->archinfo_host) : NULL;
}

static Bool reuse(TranslationJob *job) {
   cancel_read_ahead();
   Store *store = store_of(job);
   if (!store || cache_mode == CACHE_VERIFIED)
      return False;
   UInt position = 0;
   while (next_entry(store, job->arguments.guest_bytes_addr, &position, &kept.entry)) {
      if (kept.entry.modes == current_modes(job) && use_entry(&kept.entry, job)) {
         stats.translations_reused++;
         if (job->version == FIRST_VERSION)
            plan_read_ahead(store, &kept.entry, object_at(kept.entry.address));
         return True;
      }
   }
   return False;
}

static void keep(const TranslationJob *job) {
   Store *store = store_of(job);
   if (store && make_entry(job, current_modes(job), &fresh.entry) &&
       !(cache_mode == CACHE_VERIFIED && is_confirmed(store, &fresh.entry)))
      add_entry(store, &fresh.entry);
}

static void parse_folder(const Flag *flag, const HChar *argument, const HChar *text) {
   if (!*text)
      VG_(fmsg_bad_option)(argument, "%s takes a folder.\n", flag->name);
   chosen_folder = text;
}

static void parse_size(const Flag *flag, const HChar *argument, const HChar *text) {
   HChar *end = NULL;
   Long size = VG_(strtoll10)(text, &end);
   if (end == text || *end || size < 1 || size > LARGEST_SIZE)
      VG_(fmsg_bad_option)(argument, "%s takes a number of megabytes, from 1 up.\n", flag->name);
   megabytes = (Int)size;
}

/* With the prefix, a child that runs under another tool skips it. */
#define INHERITED_FLAG "--taintcheck:inherited-cache"

/* The size in megabytes, and right after it the folder's absolute path, if any. */
static void parse_inherited(const Flag *flag, const HChar *argument, const HChar *text) {
   HChar *end = NULL;
   Long size = VG_(strtoll10)(text, &end);
   if (size < 1 || size > LARGEST_SIZE || (*end && *end != '/'))
      VG_(fmsg_bad_option)(argument, "%s is for taintcheck's own use.\n", flag->name);
   megabytes = (Int)size;
   inherited_folder = end;
}

static void add_flags(void) {
   static const Flag flags[] = {
      {"--translation-cache", "no|yes|verify", parse_choice, &cache_mode,
       "keep translations between runs; verify also makes each again, and compares [yes]", False},
      {"--cache-dir", "<folder>", parse_folder, NULL, "where to keep them [~/.cache/taintcheck]",
       False},
      {"--cache-size", "<megabytes>", parse_size, NULL, "the most that they may take [1024]",
       False},
      {"--inherited-cache", "", parse_inherited, NULL, NULL, False},
   };
   options_add(flags, sizeof flags / sizeof *flags);
}

static Bool has_saved_table;

static HelperAnswer ask_for_table(const HChar *file, ULong fingerprint, HelperQuestion wanted) {
   return ask_with_cache(file, fingerprint, wanted, (ULong)megabytes << 19, &has_saved_table);
}

static Range ask_about_function(const FunctionShape *function, AnswerKind kind, Answerer answerer) {
   return answer_with_cache(function, kind, answerer, cache_mode == CACHE_VERIFIED);
}

static PackedSymbols *ask_for_symbols(const SymbolSource *source, ULong *key) {
   ULong wanted = may_use_folder() ? key_of_symbols(source) : 0;
   PackedSymbols *table = wanted && cache_mode != CACHE_VERIFIED ? read_symbols(wanted) : NULL;
   *key = table ? 0 : wanted;
   stats.symbol_tables_reused += table != NULL;
   return table;
}

static void save_symbols(ULong key, const PackedSymbols *table) {
   if (!(cache_mode == CACHE_VERIFIED && are_symbols_confirmed(key, table)) &&
       table->size <= (ULong)megabytes << 19)
      has_saved_table |= write_whole_file(key, table, table->size);
}

static void save(Bool run_goes_on) {
   if (folder && may_use_folder() && (save_stores(run_goes_on) || has_saved_table))
      trim_folder((ULong)megabytes << 20);
   has_saved_table = False;
}

static void save_so_far(void) { save(True); }
static void save_at_exit(void) { save(False); }

/* Under --trace-children=yes the next program gets our flags. It must not choose a folder of its
   own, since its HOME and its working folder are whatever this program has made them. */
static void hand_folder_on(void) {
   static HChar flag[sizeof INHERITED_FLAG "=16777216" + VKI_PATH_MAX];
   XArray *flags = VG_(args_for_valgrind);
   VG_(snprintf)
   (flag, sizeof flag, INHERITED_FLAG "=%d%s", megabytes, folder && may_use_folder() ? folder : "");
   for (Word index = 0; index < VG_(sizeXA)(flags); index++) {
      HChar **argument = VG_(indexXA)(flags, index);
      if (VG_(strncmp)(*argument, INHERITED_FLAG "=", sizeof INHERITED_FLAG) == 0) {
         *argument = flag;
         return;
      }
   }
   VG_(addToXA)(flags, &(HChar *){flag});
}

/* The run goes on if the call fails, as it does for each folder of PATH that lacks the program. */
static void prepare_for_exec(void) {
   save_so_far();
   hand_folder_on();
}

static void start(void) {
   before_exec = prepare_for_exec;
   if (cache_mode == CACHE_OFF)
      return;
   const HChar *path = inherited_folder ? inherited_folder : make_cache_folder(chosen_folder);
   if (!path || !settle_folder(path))
      return;
   folder = path;
   VG_(memcpy)(&settings_at_start, &VG_(clo_vex_control), sizeof settings_at_start);
   stores_init((ULong)megabytes << 20);
   early_pages_init();
   VG_(atfork)(hash_early_pages, NULL, leave_new_entries_to_parent);
   reuse_translation = reuse;
   keep_translation = keep;
   after_block_added = runs_own_code ? read_ahead : NULL;
   ask_or_reuse = ask_for_table;
   reuse_or_answer = ask_about_function;
   reuse_symbols = ask_for_symbols;
   keep_symbols = save_symbols;
   before_confinement = save_so_far;
}

const Feature cache_feature = {.add_flags = add_flags, .start = start, .finish = save_at_exit};
