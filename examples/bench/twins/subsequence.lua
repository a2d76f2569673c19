local n, seed, text, above, row, result = 5000, 1, {}, {}, {}, 0
for i = 1, 2 * n do seed = seed * 48271 % 2147483647; text[i] = seed % 4 end
for j = 1, n + 1 do above[j] = 0; row[j] = 0 end
for i = 1, n do
  local letter = text[i]
  result = 0
  for j = 1, n do
    if letter == text[n + j] then result = above[j] + 1
    elseif above[j + 1] > result then result = above[j + 1] end
    row[j + 1] = result
  end
  local spare = above -- gopher-lua gets "a, b = b, a" wrong
  above = row
  row = spare
end
print(string.format("%.0f", result))
