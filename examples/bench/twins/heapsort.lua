local n, range, seed, result = 400000, 1000000, 1, 0
local a = {}
for i = 1, n do
  seed = seed * 48271 % 2147483647
  a[i] = seed % range
end
local start, size = math.floor(n / 2) + 1, n
while size > 1 do
  local v
  if start > 1 then
    start = start - 1
    v = a[start]
  else
    v = a[size]
    a[size] = a[1]
    size = size - 1
  end
  local root, child = start, start * 2
  while child <= size do
    local big = a[child]
    if child < size then
      local w = a[child + 1]
      if w > big then
        child = child + 1
        big = w
      end
    end
    if big <= v then break end
    a[root] = big
    root = child
    child = root * 2
  end
  a[root] = v
end
for i = 1, n do result = (result * 48271 + a[i]) % 2147483647 end
print(string.format("%.0f", result))
