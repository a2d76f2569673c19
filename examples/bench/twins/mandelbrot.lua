local floor = math.floor
local width, height, depth, scale, bound = 384, 320, 150, 65536, 17179869184
local left, top, pitch = -147456, -81920, 512
local result = 0
for row = 0, height - 1 do
  local ci = row * pitch + top
  for col = 0, width - 1 do
    local cr = col * pitch + left
    local x, y, xx, yy, n = 0, 0, 0, 0, 0
    repeat
      y = floor(2 * x * y / scale) + ci
      x = floor((xx - yy) / scale) + cr
      xx, yy = x * x, y * y
      n = n + 1
    until n >= depth or xx + yy > bound
    result = result + n
  end
end
print(string.format("%.0f", result))
