/* Writes the table that ends each block, with RIP and RSP for each instruction that can fault, and
   looks a faulting instruction up in it. */
#include "backend/recovery.h"

#include "pub_tool_libcbase.h"

typedef struct {
   UShort offset;
   Short stack_lag;
   Int ip; /* from the block's; IP_IS_STORED if the guest state has it */
} FaultSite;

#define IP_IS_STORED ((Int)0x80000000)

/* The table is found by its signature: twelve `hlt`, more than an instruction's constants hold. */
#define SIGNATURE 0xF4F4F4F4F4F4F4F4ULL

/* It follows the sites, and ends the block at a multiple of eight. */
typedef struct {
   Addr ip;
   UShort block_size, site_count;
   UInt short_signature;
   ULong signature;
} Trailer;

static const UChar *block_start;
static struct {
   const Operation *operation;
   UShort offset;
} sites[MOST_OPERATIONS];
static UInt site_count;

void begin_fault_table(const UChar *block) {
   block_start = block;
   site_count = 0;
}

void note_fault_site(const Operation *operation, const UChar *instruction) {
   if (!operation->can_fault)
      return;
   sites[site_count].operation = operation;
   sites[site_count++].offset = instruction - block_start;
}

SizeT fault_table_size(void) { return site_count * sizeof(FaultSite) + sizeof(Trailer); }

void put_fault_table(UChar *end_of_block, Addr ip) {
   UChar *next = end_of_block - fault_table_size();
   for (UInt index = 0; index < site_count; index++, next += sizeof(FaultSite)) {
      const Operation *operation = sites[index].operation;
      FaultSite site = {sites[index].offset, operation->stack_lag,
                        operation->ip ? (Int)(operation->ip - ip) : IP_IS_STORED};
      __builtin_memcpy(next, &site, sizeof site);
   }
   Trailer trailer = {ip, end_of_block - block_start, site_count, (UInt)SIGNATURE, SIGNATURE};
   __builtin_memcpy(next, &trailer, sizeof trailer);
}

Recovery recovery_for(const UChar *faulting_instruction) {
   const Trailer *trailer = (const Trailer *)VG_ROUNDUP(faulting_instruction, sizeof(ULong));
   while (trailer->signature != SIGNATURE || trailer->short_signature != (UInt)SIGNATURE)
      trailer = (const Trailer *)((Addr)trailer + sizeof(ULong));
   const UChar *block = (const UChar *)(trailer + 1) - trailer->block_size;
   for (const FaultSite *site = (const FaultSite *)trailer - trailer->site_count;
        site < (const FaultSite *)trailer; site++)
      if (block + site->offset == faulting_instruction)
         return (Recovery){site->ip == IP_IS_STORED ? 0 : trailer->ip + site->ip, site->stack_lag};
   return (Recovery){0, 0};
}
