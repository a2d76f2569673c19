local rings, result = {}, 0
for n = 400, 1, -1 do
  local slot = n % 20 + 1
  if rings[slot] then result = result + rings[slot][1] end
  local first = {n, false}
  local last = first
  for i = 4999, 1, -1 do last = {i, last} end
  first[2] = last
  rings[slot] = first
end
print(string.format("%.0f", result))
