local n, keys, seed, result = 300000, 50000, 11, 0
local root = {false}
for _ = 1, n do
  seed = seed * 48271 % 2147483647
  local key = seed % keys
  local parent, side = root, 1
  while true do
    local node = parent[side]
    if not node then node = {key, 0, false, false}; parent[side] = node end
    local k = node[1]
    if key == k then node[2] = node[2] + 1; break end
    parent, side = node, key > k and 4 or 3
  end
end
local node, stack = root[1], false
while node or stack do
  while node do stack = {node, stack}; node = node[3] end
  node, stack = stack[1], stack[2]
  result = (result * 31 + node[2]) % 1000000007
  node = node[4]
end
print(string.format("%.0f", result))
