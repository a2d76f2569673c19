local games, seed, result = 2800000, 1, 0
for _ = 1, games do
  local point = 0
  local won, lost
  repeat
    seed = seed * 48271 % 2147483647
    local a = seed % 6
    seed = seed * 48271 % 2147483647
    local roll = a + seed % 6 + 2
    if point ~= 0 then
      won = roll == point
      lost = roll == 7
    else
      won = roll == 7 or roll == 11
      lost = roll < 4 or roll == 12
      point = roll
    end
  until won or lost
  if won then result = result + 1 end
end
print(string.format("%.0f", result))
