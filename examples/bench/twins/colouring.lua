local n, m, graphs, seed, result = 10000, 80000, 45, 1, 0
for _ = 1, graphs do
  local edges, colours, seen = {}, {}, {}
  for u = 1, n do edges[u] = false; colours[u] = 0; seen[u] = 0 end
  for _ = 1, m do
    seed = seed * 48271 % 2147483647
    local u = seed % n + 1
    seed = seed * 48271 % 2147483647
    local v = seed % n + 1
    if u ~= v then
      edges[u] = {to = v, next = edges[u]}
      edges[v] = {to = u, next = edges[v]}
    end
  end
  for u = 1, n do
    local node = edges[u]
    while node do
      local c = colours[node.to]
      if c ~= 0 then seen[c] = u end
      node = node.next
    end
    local c = 1
    while seen[c] == u do c = c + 1 end
    colours[u] = c
    result = result + c
  end
end
print(string.format("%.0f", result))
