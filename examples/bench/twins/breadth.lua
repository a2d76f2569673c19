local vertices, edges, sources, seed, result = 20000, 100000, 60, 5, 0
local adjacent, pending = {}, {}
for v = 1, vertices do adjacent[v] = false end
for _ = 1, edges do
  seed = seed * 48271 % 2147483647
  local from = seed % vertices + 1
  seed = seed * 48271 % 2147483647
  adjacent[from] = {seed % vertices + 1, adjacent[from]}
end
for source = sources, 1, -1 do
  local distance = {}
  for v = 1, vertices do distance[v] = -1 end
  distance[source] = 0
  pending[1] = source
  local head, tail = 1, 1
  while head <= tail do
    local from = pending[head]
    head = head + 1
    local d = distance[from]
    result = result + d
    d = d + 1
    local edge = adjacent[from]
    while edge do
      local to = edge[1]
      if distance[to] < 0 then distance[to] = d; tail = tail + 1; pending[tail] = to end
      edge = edge[2]
    end
  end
end
print(string.format("%.0f", result))
