local n, gap, v, seed, result = 5000, 20, -26000, 1, 0
local a = {}
for i = 1, n do
  seed = seed * 48271 % 2147483647
  v = v + seed % gap + 1
  a[i] = v
end
for i = 1, n - 2 do
  local first, low, high = a[i], i + 1, n
  while low < high do
    local sum = first + a[low] + a[high]
    if sum < 0 then
      low = low + 1
    elseif sum > 0 then
      high = high - 1
    else
      result = result + 1
      low = low + 1
      high = high - 1
    end
  end
end
print(string.format("%.0f", result))
