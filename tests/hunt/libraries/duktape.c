/* A JavaScript engine: parser, regular expressions, number conversion, longjmp, a collector. */
#include "/usr/share/duktape/duktape.c" // NOLINT(bugprone-suspicious-include)

static const char script[] =
   "var seen = {}, total = 0;"
   "for (var i = 1; i < 400; i++) {"
   "   var text = (i / 7).toExponential(i % 20) + new Date(i * 1e10).toUTCString();"
   "   seen[text.split(/[ ,:]+/).reverse().join('\\u00e9')] = new Uint16Array([i, i * i]);"
   "   try { eval(i % 9 ? 'total += ' + i : '}'); } catch (e) { total += e.name.length; }"
   "}"
   "var keys = Object.keys(seen).sort();"
   "var copy = JSON.parse(JSON.stringify({keys: keys}));"
   "total + escape(copy.keys.join()).toLowerCase().lastIndexOf('gmt') + Date.parse('2001-02-03') +"
   "   Duktape.enc('jx', CBOR.decode(CBOR.encode(seen))).length";

int main(void) {
   duk_context *engine = duk_create_heap_default();
   duk_eval_string(engine, script);
   puts(duk_safe_to_string(engine, -1));
   duk_destroy_heap(engine);
}
