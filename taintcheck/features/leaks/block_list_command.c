/* Reads the arguments of the monitor command block_list. Syntax and complaints are Memcheck's. */
#include "features/leaks/block_list.h"
#include "features/leaks/heuristics.h"
#include "features/leaks/leaks.h"

#include "pub_tool_gdbserver.h"
#include "pub_tool_libcbase.h"

static Bool refuse(const HChar *complaint) {
   VG_(gdb_printf)("%s\n", complaint);
   return False;
}

static HChar *after_spaces(HChar *text) { return text + VG_(strspn)(text, " "); }
static Bool ends_word(const HChar *text) { return !*text || *text == ' '; }

/* A number that is too large becomes the largest, so that it cannot wrap round to a small one. */
static Bool read_digits(HChar **text, UInt *number) {
   const HChar *start = *text;
   for (*number = 0; VG_(isdigit)(**text); ++*text)
      *number = VG_MIN(*number * 10ULL + (**text - '0'), ~0U);
   return *text != start;
}

/* Not word by word, because the dots may have spaces on either side. */
static Bool read_records(HChar **rest, BlockChoice *choice) {
   *rest = after_spaces(*rest);
   if (!**rest)
      return refuse("expecting integer or slice <from>..<to>");
   if (!read_digits(rest, &choice->first))
      return refuse("invalid integer or slice <from>..<to>");
   choice->last = choice->first;
   HChar *dots = after_spaces(*rest);
   if (ends_word(*rest) && *dots != '.')
      return True;
   if (VG_(strncmp)(dots, "..", 2) != 0)
      return refuse("expecting slice <from>..<to>");
   *rest = after_spaces(dots + 2);
   if (!read_digits(rest, &choice->last) || !ends_word(*rest))
      return refuse("missing/wrong 'to' of slice <from>..<to>");
   if (choice->first > choice->last)
      return refuse("<from> cannot be bigger than <to> in slice <from>..<to>");
   return True;
}

static Bool read_limit(HChar *word, UInt *limit) {
   if (!word)
      return refuse("missing integer value");
   HChar *end = word + (*word == '-' || *word == '+');
   if (!read_digits(&end, limit) || *end)
      return refuse("malformed integer value");
   if (*limit && *word != '-')
      return True;
   VG_(gdb_printf)("max_blocks must be >= 1, got %s\n", word);
   return False;
}

static Bool read_heuristics(const HChar *word, UInt *set) {
   if (word && VG_(parse_enum_set)(HEURISTIC_NAMES, True, word, set))
      return True;
   return refuse("missing or malformed heuristics set");
}

static Bool read_keyword(const HChar *word, HChar **rest, BlockChoice *choice) {
   enum { UNLIMITED, LIMITED, HEURISTICS };
   switch (VG_(keyword_id)("unlimited limited heuristics", word, kwd_report_all)) {
   case UNLIMITED:
      choice->block_limit = 0;
      return True;
   case LIMITED:
      return read_limit(VG_(strtok_r)(NULL, " ", rest), &choice->block_limit);
   case HEURISTICS:
      return read_heuristics(VG_(strtok_r)(NULL, " ", rest), &choice->heuristics);
   default:
      return False;
   }
}

void block_list_command(HChar **rest) {
   BlockChoice choice = {0};
   if (!read_records(rest, &choice))
      return;
   for (HChar *word = VG_(strtok_r)(NULL, " ", rest); word; word = VG_(strtok_r)(NULL, " ", rest))
      if (!read_keyword(word, rest, &choice))
         return;
   if (!choice.first || !print_block_list(choice))
      refuse("invalid loss record nr");
}
