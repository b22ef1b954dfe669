/* Glyph outlines, resampling, packing and a lexer: large locals and constant tables. */
#ifndef __clang_analyzer__ /* It would judge their code, not ours. */
#define STB_TRUETYPE_IMPLEMENTATION
#define STB_RECT_PACK_IMPLEMENTATION
#define STB_IMAGE_RESIZE_IMPLEMENTATION
#define STB_DXT_IMPLEMENTATION
#define STB_C_LEXER_IMPLEMENTATION
#define STB_PERLIN_IMPLEMENTATION
#define QOI_IMPLEMENTATION
#endif
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <stb/stb_rect_pack.h>

#include <qoi.h>
#include <stb/stb_c_lexer.h>
#include <stb/stb_dxt.h>
#include <stb/stb_image_resize.h>
#include <stb/stb_perlin.h>
#include <stb/stb_truetype.h>

enum { SIDE = 256, SMALL_SIDE = 36, CHANNELS = 4, LETTERS = 90 };

static unsigned char font[1 << 20];
static unsigned char atlas[SIDE * SIDE];

static void draw_letters(void) {
   FILE *file = fopen("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", "rb");
   if (!file || !fread(font, 1, sizeof font, file) || fclose(file))
      exit(1);
   stbtt_pack_context packer;
   stbtt_packedchar letters[LETTERS];
   stbtt_PackBegin(&packer, atlas, SIDE, SIDE, 0, 1, NULL);
   stbtt_PackSetOversampling(&packer, 3, 2);
   stbtt_PackFontRange(&packer, font, 0, 14, 0xC0, LETTERS, letters);
   stbtt_PackEnd(&packer);
}

static void print_compressed(void) {
   unsigned char small[SMALL_SIDE * SMALL_SIDE * CHANNELS];
   unsigned char block[16];
   unsigned sum = 0;
   stbir_resize_uint8_srgb(atlas, SIDE / CHANNELS, SIDE, 0, small, SMALL_SIDE, SMALL_SIDE, 0,
                           CHANNELS, 3, 0);
   for (size_t start = 0; start + 64 <= sizeof small; start += 64) {
      small[start] += (int)(9 * stb_perlin_turbulence_noise3((float)start / 99, 1, 2, 2, .5F, 3));
      stb_compress_dxt_block(block, small + start, 1, STB_DXT_HIGHQUAL);
      sum += block[0] + block[15];
   }
   int size = 0;
   qoi_desc format = {SMALL_SIDE, SMALL_SIDE, CHANNELS, QOI_SRGB};
   void *encoded = qoi_encode(small, &format, &size);
   unsigned char *decoded = qoi_decode(encoded, size, &format, CHANNELS);
   printf("%d %d\n", sum > 0, memcmp(decoded, small, sizeof small));
   free(encoded);
   free(decoded);
}

static void print_tokens(void) {
   static const char source[] = "a += 0x1f << 2.5e3; /* b */ c(\"d\\n\", 'e') -> f;\n";
   char store[32];
   stb_lexer lexer;
   stb_c_lexer_init(&lexer, source, source + strlen(source), store, sizeof store);
   while (stb_c_lexer_get_token(&lexer))
      printf("%ld ", lexer.token);
}

int main(void) {
   draw_letters();
   print_compressed();
   print_tokens();
}
