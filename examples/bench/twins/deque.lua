local size, result = 50000, 0
local front = {0, false, false}
local back = front
for n = 1000000, 1, -1 do
  local node = {n, back, false}
  back[3] = node; back = node
  if size > 0 then size = size - 1 else front = front[3]; front[2] = false; result = result + front[1] end
end
print(string.format("%.0f", result))
