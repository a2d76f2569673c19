local limit, result = 800000, 0
local floor = math.floor
for n = 1, limit do
  local x = n
  while x > 4 do
    local sum = 0
    while x > 0 do
      local digit = x % 10
      sum = sum + digit * digit
      x = floor(x / 10)
    end
    x = sum
  end
  if x == 1 then result = result + 1 end
end
print(string.format("%.0f", result))
