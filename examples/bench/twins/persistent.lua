local root, result = 0, 0
for _ = 1, 16 do root = {root, root} end
for n = 200000, 1, -1 do
  local path, from, to = n * 48271, root, {0, 0}
  root = to
  for depth = 16, 1, -1 do
    local side = path % 2
    path = math.floor(path / 2)
    local child = depth > 1 and {0, 0} or n
    to[2 - side] = from[2 - side]; to[side + 1] = child
    from = from[side + 1]; to = child
  end
  result = result + from
end
print(string.format("%.0f", result))
