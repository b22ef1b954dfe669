/* Makes the replaced allocator accept and refuse the same calls as the program's C library. */
#include "services/libc_rules.h"

#include "report/memcheck_flags.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

static enum { EARLY_GLIBC, GLIBC_FROM_2_38, MUSL } library;

/* Before glibc 2.38, aligned_alloc was an alias of memalign. Comparing their addresses works even
   in a static program, which has no version to ask for. */
static void adopt_rules_of_glibc(Addr aligned_alloc, Addr memalign) {
   library = aligned_alloc == memalign ? EARLY_GLIBC : GLIBC_FROM_2_38;
}

static void note_object(Object *object) {
   const Object *program = main_object();
   if (object->libc == LIBC_MUSL)
      library = MUSL;
   else if (VG_(strcmp)(object->soname, "libc.so.6") == 0 && !(program && program->is_static))
      adopt_rules_of_glibc(exported_variable(image_of(object), "aligned_alloc"),
                           exported_variable(image_of(object), "memalign"));
}

void libc_rules_init(void) { objects_on_load(note_object); }

void adopt_rules_of_static_libc(const Object *program, const SymbolTable *table) {
   const Elf64_Sym *aligned_alloc = symbol_named(table, "aligned_alloc"),
                   *memalign = symbol_named(table, "__libc_memalign");
   if (program->libc == LIBC_STATIC_GLIBC && aligned_alloc && memalign &&
       is_runtime_code(program->bias + aligned_alloc->st_value))
      adopt_rules_of_glibc(aligned_alloc->st_value, memalign->st_value);
}

Int refusal_of_alignment(AlignedFunction function, SizeT alignment) {
   Bool has_several_bits = (alignment & (alignment - 1)) != 0;
   if (function == BY_POSIX_MEMALIGN && (alignment < sizeof(Addr) || has_several_bits))
      return VKI_EINVAL;
   if (library == MUSL)
      return has_several_bits ? VKI_EINVAL : alignment >= 1UL << 35 ? VKI_ENOMEM : 0;
   if (library == GLIBC_FROM_2_38 && function == BY_ALIGNED_ALLOC)
      return has_several_bits || alignment == 0 ? VKI_EINVAL : 0;
   /* Otherwise glibc rounds up to a power of two, if there is one. */
   return alignment > 1UL << 63 ? VKI_EINVAL : 0;
}

/* musl's posix_memalign refuses only an alignment below 8 itself. It leaves the rest to
   aligned_alloc, which sets errno. */
Bool posix_memalign_sets_errno(SizeT alignment) {
   return library == MUSL ? alignment >= sizeof(Addr)
                          : !refusal_of_alignment(BY_POSIX_MEMALIGN, alignment);
}

Bool realloc_to_zero_frees(void) {
   return realloc_zero_bytes_frees < 0 ? library != MUSL : realloc_zero_bytes_frees;
}
