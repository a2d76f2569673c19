local pending, events, longest, seed, result = 5000, 450000, 10000, 1, 0
local function merge(a, b)
  local head = {time = 0, left = false, right = false}
  local tail = head
  while a and b do
    if b.time < a.time then
      local later = a
      a = b
      b = later
    end
    tail.left = a
    local right = a.right
    a.right = a.left
    tail = a
    a = right
  end
  tail.left = a or b
  return head.left
end
local heap, size, now = false, 0, 0
for _ = 1, events do
  local a, b = heap, false
  if size == pending then
    now = heap.time
    result = result + now
    a, b = heap.left, heap.right
    size = size - 1
  end
  seed = seed * 48271 % 2147483647
  local event = {time = now + seed % longest, left = false, right = false}
  heap = merge(merge(a, b), event)
  size = size + 1
end
print(string.format("%.0f", result))
