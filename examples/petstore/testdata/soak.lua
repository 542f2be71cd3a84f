-- Half of these requests are good. The writes give the open streams something to send.
local json = { ["Content-Type"] = "application/json" }
local pet = "/pets/5a3b1e00-0000-4000-8000-000000000001"
local requests, sent = {}, 0

function init()
  requests = {
    wrk.format("GET", "/pets?filter[status]=available&page[size]=5"),
    wrk.format("GET", "/pets", { Accept = "text/csv" }),
    wrk.format("GET", pet .. "/photo", { Range = "bytes=0-9" }),
    wrk.format("PATCH", pet, json, '{"notes":"Asleep."}'),
    wrk.format("GET", "/pets?page[size]=many&colour=red"),
    wrk.format("POST", "/pets", json, '{"name":"","price":-1,"tags":["a","a"]}'),
    wrk.format("POST", "/pets", json, '{"name":'),
    wrk.format("POST", "/orders", json, string.rep("[", 10000)),
  }
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end
