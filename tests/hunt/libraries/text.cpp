// Formatting, JSON and regular expressions: temporaries, small buffers and exceptions.
#define FMT_HEADER_ONLY
#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <rapidjson/document.h>
#include <regex>
#include <sstream>

static std::string describe(int number) {
   std::string json =
      fmt::format("{{\"n\": {:.{}e}, \"s\": \"{:*^30x}\"}}", number / 7., number % 18, number);
   rapidjson::Document parsed;
   parsed.Parse<rapidjson::kParseFullPrecisionFlag>(json.c_str());
   std::ostringstream text;
   text << parsed["s"].GetString() << fmt::to_string(parsed["n"].GetDouble());
   return std::regex_replace(text.str(), std::regex("(\\*+)([0-9a-f]{1,3})"), "$2");
}

int main() { // NOLINT(bugprone-exception-escape): that would fail the hunt, as it should
   std::map<std::string, size_t> lengths;
   for (int number = 1; number < 60; number++) {
      int digits[20];
      int sorted[20];
      std::generate(digits, digits + 20,
                    [next = number]() mutable { return next = next * 7 % 101; });
      std::partial_sort_copy(digits, digits + 20, sorted, sorted + 20);
      std::copy_backward(sorted, sorted + 10, digits + 20);
      try {
         lengths[describe(digits[19])] += std::stoul(number % 5 ? "12" : "none");
      } catch (const std::exception &error) {
         lengths[error.what()]++;
      }
   }
   fmt::print("{} {}\n", lengths.size(), lengths.begin()->first);
}
