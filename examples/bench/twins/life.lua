local size, generations, seed, result = 100, 200, 1, 0
local stride = size + 2
local board, fresh = {}, {}
for i = 1, stride * stride do board[i] = 0; fresh[i] = 0 end
for y = 1, size do
  for i = y * stride + 2, y * stride + size + 1 do
    seed = seed * 48271 % 2147483647
    if seed % 3 == 0 then board[i] = 1 end
  end
end
for _ = 1, generations do
  for y = 1, size do
    for i = y * stride + 2, y * stride + size + 1 do
      local up, down = i - stride, i + stride
      local count = board[up - 1] + board[up] + board[up + 1] + board[i - 1] + board[i + 1]
        + board[down - 1] + board[down] + board[down + 1]
      local alive = 0
      if count == 3 then alive = 1 elseif count == 2 then alive = board[i] end
      fresh[i] = alive
      result = result + alive
    end
  end
  local spare = board -- gopher-lua gets "a, b = b, a" wrong
  board = fresh
  fresh = spare
end
print(string.format("%.0f", result))
