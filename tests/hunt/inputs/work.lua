local counts, words = {}, {}
for word in io.open("text.txt"):read("*a"):gmatch("%a+") do counts[word] = (counts[word] or 0) + 1 end
for word, count in pairs(counts) do words[#words + 1] = string.format("%6d %s", count, word) end
table.sort(words)
local squares = coroutine.wrap(function() for i = 1, 1e9 do coroutine.yield({ i * i % 7 }) end end)
local sum = 0
for _ = 1, 50000 do sum = sum + squares()[1] end
print(words[#words], sum, (pcall(error)))
