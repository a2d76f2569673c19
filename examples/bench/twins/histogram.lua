local size, window, images, levels, seed, result = 400, 5, 30, 256, 1, 0
local floor = math.floor
local stride = size + 1
local area, down, span = window * window, window * stride, stride - window
local sums = {}
for i = 1, stride * stride do sums[i] = 0 end
for _ = 1, images do
  for y = 1, size do
    local line = 0
    for i = y * stride + 2, y * stride + size + 1 do
      seed = seed * 48271 % 2147483647
      line = line + seed % levels
      sums[i] = sums[i - stride] + line
    end
  end
  local counts = {}
  for grey = 1, levels do counts[grey] = 0 end
  for y = 0, span - 1 do
    for i = y * stride + 1, y * stride + span do
      local total = sums[i + down + window] - sums[i + down] - sums[i + window] + sums[i]
      local grey = floor(total / area) + 1
      counts[grey] = counts[grey] + 1
    end
  end
  for grey = 1, levels do result = result + counts[grey] * counts[grey] end
end
print(string.format("%.0f", result))
