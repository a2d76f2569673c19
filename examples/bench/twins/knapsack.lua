local items, capacity, seed = 400, 20000, 7
local best = {}
for i = 1, capacity + 1 do best[i] = 0 end
for _ = 1, items do
  seed = seed * 48271 % 2147483647
  local weight = seed % 500 + 1
  seed = seed * 48271 % 2147483647
  local value = seed % 1000 + 1
  for i = capacity + 1, weight + 1, -1 do
    local with = best[i - weight] + value
    if with > best[i] then best[i] = with end
  end
end
local result = best[capacity + 1]
print(string.format("%.0f", result))
