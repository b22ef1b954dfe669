/* Finds an object's TLS block in a thread. For a library, that means reading ld.so's own records,
   whose layout glibc 2.34 and later publish for debuggers in _thread_db_* symbols. The program may
   have overwritten any of them, so every read is checked. */
#include "objects/object.h"
#include "objects/symbol_table.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_vki.h"

/* The thread pointer points at itself and then at the DTV: the thread's vector of blocks, indexed
   by module number, with its generation at index 0 and its length at index -1. */
enum { DTV_POINTER_OFFSET = 8, DTV_ENTRY_SIZE = 16 };
/* From <link.h>'s public part of struct link_map. */
enum { MAP_BIAS_OFFSET = 0, MAP_DYNAMIC_OFFSET = 16 };
enum { MOST_MODULES = 1 << 16 };

/* ld.so keeps a list of arrays of slots, one slot for each module number. */
typedef struct {
   Addr list_head; /* where the pointer to the first array is; 0 until all this is known */
   UInt list_length, list_next, list_slots;
   UInt slot_size, slot_generation, slot_map;
   UInt map_static_offset;
} LinkerLayout;

static LinkerLayout layout;

/* 0 if it cannot be read. */
static Addr word_at(Addr addr) {
   if (addr == 0 || addr + sizeof(Addr) < addr ||
       !VG_(am_is_valid_for_client)(addr, sizeof(Addr), VKI_PROT_READ))
      return 0;
   return *(const Addr *)addr;
}

static const Image *image_named(const HChar *soname) {
   for (Object *object = next_object(NULL); object; object = next_object(object))
      if (VG_(strcmp)(object->soname, soname) == 0)
         return image_of(object);
   return NULL;
}

typedef struct {
   UInt bits, count, offset;
} Field;

static const Field *find_field(const Image *libc, const HChar *name) {
   Addr field = exported_variable(libc, name);
   return field && image_can_read(libc, field, sizeof(Field)) ? (const Field *)field : NULL;
}

static Bool find_offset(const Image *libc, const HChar *name, UInt *offset) {
   const Field *field = find_field(libc, name);
   if (field)
      *offset = field->offset;
   return field != NULL;
}

static Bool find_layout(void) {
   const Image *libc = image_named("libc.so.6");
   const Image *linker = image_named("ld-linux-x86-64.so.2");
   if (!libc || !linker)
      return False;
   Addr globals = exported_variable(linker, "_rtld_global");
   const Field *slots = find_field(libc, "_thread_db_dtv_slotinfo_list_slotinfo");
   UInt head;
   if (!globals || !slots ||
       !find_offset(libc, "_thread_db_rtld_global__dl_tls_dtv_slotinfo_list", &head) ||
       !find_offset(libc, "_thread_db_dtv_slotinfo_list_len", &layout.list_length) ||
       !find_offset(libc, "_thread_db_dtv_slotinfo_list_next", &layout.list_next) ||
       !find_offset(libc, "_thread_db_dtv_slotinfo_gen", &layout.slot_generation) ||
       !find_offset(libc, "_thread_db_dtv_slotinfo_map", &layout.slot_map) ||
       !find_offset(libc, "_thread_db_link_map_l_tls_offset", &layout.map_static_offset))
      return False;
   layout.list_slots = slots->offset;
   layout.slot_size = slots->bits / 8;
   layout.list_head = globals + head;
   return True;
}

static Bool slot_is_for(Addr slot, const Image *image) {
   const Elf64_Phdr *dynamic = image_segment_of_type(image, PT_DYNAMIC);
   Addr map = word_at(slot + layout.slot_map);
   return map && dynamic && word_at(map + MAP_BIAS_OFFSET) == image->object.bias &&
          word_at(map + MAP_DYNAMIC_OFFSET) == image->object.bias + dynamic->p_vaddr;
}

static Bool find_slot(Image *image) {
   if (image->tls_slot && slot_is_for(image->tls_slot, image))
      return True;
   UInt module = 0;
   for (Addr list = word_at(layout.list_head); list; list = word_at(list + layout.list_next)) {
      ULong length = word_at(list + layout.list_length);
      if (length == 0 || length > MOST_MODULES - module)
         return False;
      for (ULong i = 0; i < length; i++, module++) {
         Addr slot = list + layout.list_slots + i * layout.slot_size;
         if (module > 0 && slot_is_for(slot, image)) {
            image->tls_slot = slot;
            image->tls_module = module;
            return True;
         }
      }
   }
   return False;
}

static Addr library_block(Image *image, Addr thread_pointer) {
   if ((!layout.list_head && !find_layout()) || !find_slot(image))
      return 0;
   Addr map = word_at(image->tls_slot + layout.slot_map);
   Long static_offset = (Long)word_at(map + layout.map_static_offset);
   if (static_offset > 0)
      return thread_pointer - static_offset;
   /* A DTV older than the slot may still hold the block of a library that had the same number. */
   Addr dtv = word_at(thread_pointer + DTV_POINTER_OFFSET);
   if (word_at(dtv) < word_at(image->tls_slot + layout.slot_generation) ||
       word_at(dtv - DTV_ENTRY_SIZE) < image->tls_module)
      return 0;
   return word_at(dtv + (SizeT)image->tls_module * DTV_ENTRY_SIZE);
}

/* The main program's block lies right below the thread pointer, aligned as its segment is. */
static Addr main_block(const Image *image, Addr thread_pointer) {
   const Elf64_Phdr *segment = image_segment_of_type(image, PT_TLS);
   SizeT size = image->object.tls_size;
   return thread_pointer - size - (-(segment->p_vaddr + size) & (image->object.tls_alignment - 1));
}

Addr object_tls_block(Object *object, Addr thread_pointer) {
   if (object->tls_size == 0 || thread_pointer == 0 || word_at(thread_pointer) != thread_pointer)
      return 0;
   Addr block = object->is_main ? main_block(image_of(object), thread_pointer)
                                : library_block(image_of(object), thread_pointer);
   Bool is_usable = block != 0 && block + object->tls_size > block &&
                    VG_(am_is_valid_for_client)(block, object->tls_size, VKI_PROT_WRITE);
   return is_usable ? block : 0;
}
