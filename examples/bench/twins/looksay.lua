local starts, terms, result = 9, 45, 0
for start = starts, 1, -1 do
  local term = {digit = start, next = false}
  for _ = 1, terms do
    local head = {digit = 0, next = false}
    local tail = head
    while term do
      local digit, count = term.digit, 0
      repeat
        count = count + 1
        term = term.next
      until not term or term.digit ~= digit
      local node = {digit = count, next = false}
      tail.next = node
      tail = {digit = digit, next = false}
      node.next = tail
      result = result + 2
    end
    term = head.next
  end
end
print(string.format("%.0f", result))
