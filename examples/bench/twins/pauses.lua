-- The program "trees" of heaps.go. Lua's one clock is processor time.
local slots = math.floor(tonumber(arg[1]) / 254)
local function tree(depth)
  if depth == 0 then return {false, false} end
  return {tree(depth - 1), tree(depth - 1)}
end
local trees, seed, result, longest, last = {}, 1, 0, 0, os.clock()
for i = 0, 4 * slots - 1 do
  local slot = i
  if i >= slots then
    seed = seed * 48271 % 2147483647
    slot = seed % slots
  end
  trees[slot + 1] = tree(6)
  local now = os.clock()
  longest, last = math.max(longest, now - last), now
  result = result + slot
end
print(string.format('{"Result": %.0f, "Longest": %.0f}', result, longest * 1e9))
