words = File.read("text.txt", 60000).split.tally.sort_by { |word, count| [-count, word] }
fiber = Fiber.new { 3.times { |step| Fiber.yield step } }
lengths = 2.times.map { Thread.new { words.map { |word, _| word.gsub(/e+/, "E") * 3 }.size } }
GC.start
p words.first(3), 3.times.map { fiber.resume }, lengths.map(&:value), (Integer("x") rescue 2**99)
