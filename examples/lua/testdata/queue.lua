#!/usr/bin/env lua
--[==[ A queue of orders, as in t[i[1]].
]==]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(...)
  local self = setmetatable({ first = 1, last = 0; [0] = "café" }, Queue)
  for _, item in ipairs { ... } do self:push(item) end
  return self
end

function Queue:push(item)
  self.last = self.last + 1
  self[self.last] = item -- at the end
end

function Queue:pop()
  if self.first > self.last then
    return nil, 'the queue is empty\n'
  elseif self.first % 0x100 == 0 then
    collectgarbage "step"
  end
  local item = self[self.first]
  self[self.first], self.first = nil, self.first + 1
  return item
end

local orders = Queue.new("tea", [[scone]], 2.5e-1 * -2 ^ 2)
for i = 1, 3 do
  repeat
    local order = orders:pop()
    if not order then goto done end
    print(("%d: %s"):format(i, order) .. "!")
  until #orders // 2 <= 1
end
::done::
