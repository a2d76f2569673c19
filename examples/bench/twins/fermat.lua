local floor = math.floor
local result = 0
for n = 10000001, 10500000, 2 do
  local passed = true
  for a = 2, 4 do
    local power, square, e = 1, a, n - 1
    while e > 0 do
      if e % 2 == 1 then power = power * square % n end
      square = square * square % n
      e = floor(e / 2)
    end
    if power ~= 1 then passed = false; break end
  end
  if passed then result = result + n end
end
print(string.format("%.0f", result))
