/* A real program that can be rebuilt: the JavaScript engine whose source Debian installs. It runs
   the script in the file given, and prints the value of its last statement. */
#include "/usr/share/duktape/duktape.c" // NOLINT(bugprone-suspicious-include)

int main(int count, char **arguments) {
   static char script[1 << 16];
   FILE *file = count == 2 ? fopen(arguments[1], "r") : NULL;
   if (!file) {
      fprintf(stderr, "usage: duktape SCRIPT\n");
      return 2;
   }
   size_t size = fread(script, 1, sizeof script, file);
   fclose(file);
   duk_context *context = duk_create_heap_default();
   int has_failed = duk_peval_lstring(context, script, size) != 0;
   fprintf(has_failed ? stderr : stdout, "%s\n", duk_safe_to_string(context, -1));
   duk_destroy_heap(context);
   return has_failed;
}
