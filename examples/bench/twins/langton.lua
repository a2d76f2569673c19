local size, moves, result = 300, 7500000, 0
local board = {}
for y = 1, size do
  local row = {}
  for x = 1, size do row[x] = 0 end
  board[y] = row
end
local x = math.floor(size / 2) + 1
local y, dx, dy, black = x, 0, -1, 0
for _ = 1, moves do
  local row = board[y]
  if row[x] == 0 then
    local old = dx
    dx = -dy
    dy = old
    black = black + 1
    row[x] = 1
  else
    local old = dx
    dx = dy
    dy = -old
    black = black - 1
    row[x] = 0
  end
  x = (x + dx - 1) % size + 1
  y = (y + dy - 1) % size + 1
  result = result + black
end
print(string.format("%.0f", result))
