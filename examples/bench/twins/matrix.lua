local n, a, b, c, result = 200, {}, {}, {}, 0
for i = 0, n * n - 1 do a[i + 1] = i % 7; b[i + 1] = math.floor(i / n); c[i + 1] = 0 end
for _ = 1, 10 do
  for row = 0, n * n - 1, n do
    for j = 1, n do
      local sum, ib = 0, j
      for ia = row + 1, row + n do sum = sum + a[ia] * b[ib]; ib = ib + n end
      c[row + j] = sum
      result = result + sum
    end
  end
end
print(string.format("%.0f", result))
