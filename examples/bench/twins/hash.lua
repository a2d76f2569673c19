local slots, seed, result, keys, counts = 65521, 1, 0, {}, {}
for i = 1, slots do keys[i] = 0; counts[i] = 0 end
for _ = 1, 10000000 do
  seed = seed * 48271 % 2147483647
  local key = seed % 40000 + 1
  local i = key * 2654435 % slots + 1
  while keys[i] ~= 0 and keys[i] ~= key do i = i % slots + 1 end
  keys[i] = key
  counts[i] = counts[i] + 1
  result = result + counts[i]
end
print(string.format("%.0f", result))
