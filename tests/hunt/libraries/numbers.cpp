// Long integers, exact parsing, small vectors and UTF-8: fixed-size locals that are filled by
// loops.
#include <boost/crc.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <cstdio>
#include <fast_float/fast_float.h>
#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>
#include <utf8cpp/utf8.h>

int main() { // NOLINT(bugprone-exception-escape): that would fail the hunt, as it should
   boost::multiprecision::uint512_t fixed = 1;
   glm::mat4 turn(1);
   boost::crc_32_type checksum;
   for (int number = 1; number < 80; number++) {
      fixed = fixed * (2 * number + 1) + (fixed << number) / (fixed >> 9 | 1);
      std::string digits = "9007199254740993." + std::string(number, '0') + fixed.str();
      double parsed = 0;
      fast_float::from_chars(digits.data(), digits.data() + digits.size(), parsed);
      turn = glm::inverse(glm::rotate(turn, static_cast<float>(number), glm::vec3(1, 2, 3)));
      utf8::append(static_cast<char32_t>(number) * 601, std::back_inserter(digits));
      std::u16string wide;
      utf8::utf8to16(digits.begin(), digits.end(), std::back_inserter(wide));
      checksum.process_bytes(wide.data(), wide.size() * sizeof wide[0]);
      checksum.process_bytes(&parsed, sizeof parsed);
   }
   std::printf("%x %.1f\n", checksum.checksum(), glm::determinant(turn));
}
