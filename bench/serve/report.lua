-- For wrk: posts the file named in BODY, if any, and ends with one line of JSON.
local body = os.getenv("BODY")
if body then
  wrk.method = "POST"
  wrk.headers["Content-Type"] = "application/json"
  wrk.body = assert(io.open(body)):read("*a")
end

function done(summary, latency)
  local errors = 0
  for _, count in pairs(summary.errors) do errors = errors + count end
  local rate = summary.requests / summary.duration * 1e6
  print(string.format('{"rate": %f, "p99_ms": %f, "errors": %d}', rate, latency:percentile(99) / 1000, errors))
end
