-- Breadth-first searches of a generated graph: tables, closures, strings and garbage.
local count, nodes = 4000, {}
for i = 1, count do nodes[i] = {name = "node " .. i} end
for i, node in ipairs(nodes) do
   node.edges = {nodes[i * 7 % count + 1], nodes[i * 31 % count + 1], nodes[i % count + 1]}
end

local function search(start, visit)
   local queue, seen = {{start, 0}}, {[start.name] = true}
   for _, entry in ipairs(queue) do
      visit(entry[2])
      for _, next in ipairs(entry[1].edges) do
         if not seen[next.name] then
            seen[next.name] = true
            queue[#queue + 1] = {next, entry[2] + 1}
         end
      end
   end
end

local total = 0
for i = 1, 16 do search(nodes[i], function(depth) total = total + depth end) end
print(total)
