local size, keys, seed, result, index = 50000, 100000, 1, 0, {}
for key = 1, keys do index[key] = false end
local ring = {0, false, false}
ring[2] = ring; ring[3] = ring
for _ = 1, 1000000 do
  seed = seed * 48271 % 2147483647
  local key = seed % keys + 1
  local entry = index[key]
  local out = entry
  if not entry then
    if size > 0 then size = size - 1 else out = ring[2]; index[out[1]] = false end
    result = result + 1
    entry = {key, false, false}
    index[key] = entry
  end
  if out then out[2][3] = out[3]; out[3][2] = out[2] end
  local after = ring[3]
  entry[2] = ring; entry[3] = after; after[2] = entry; ring[3] = entry
end
print(string.format("%.0f", result))
