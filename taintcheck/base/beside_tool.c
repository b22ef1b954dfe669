/* The core's own folder may hold only a link to the tool, so the kernel is asked for its file. */
#include "base/beside_tool.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_vki.h"

Bool path_beside_tool(const HChar *name, HChar *path) {
   HChar tool[VKI_PATH_MAX];
   SSizeT length = VG_(readlink)("/proc/self/exe", tool, sizeof tool - 1);
   if (length <= 0 || tool[0] != '/')
      return False;
   tool[length] = '\0';
   VG_(strcpy)(path, tool);
   VG_(strcpy)(VG_(strrchr)(path, '/') + 1, name);
   return True;
}
