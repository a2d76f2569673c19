local n, m, sources, heaviest, infinity, seed, result = 5000, 25000, 45, 100, 1000000000, 1, 0
local tails, heads, weights = {}, {}, {}
for e = 1, m do
  seed = seed * 48271 % 2147483647
  tails[e] = seed % n + 1
  seed = seed * 48271 % 2147483647
  heads[e] = seed % n + 1
  seed = seed * 48271 % 2147483647
  weights[e] = seed % heaviest + 1
end
for source = sources, 1, -1 do
  local dist = {}
  for v = 1, n do dist[v] = infinity end
  dist[source] = 0
  repeat
    local changed = false
    for e = 1, m do
      local v, d = heads[e], dist[tails[e]] + weights[e]
      if d < dist[v] then
        dist[v] = d
        changed = true
      end
    end
  until not changed
  for v = 1, n do
    local d = dist[v]
    if d < infinity then result = result + d end
  end
end
print(string.format("%.0f", result))
