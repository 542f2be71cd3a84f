wrk.method = "POST"
wrk.headers["Content-Type"] = "application/json"
wrk.body = assert(io.open("testdata/small.json")):read("*a")

-- wrk itself succeeds whatever the answers were, and refusals would pass for throughput.
function done(summary)
  local e = summary.errors
  if e.connect + e.read + e.write + e.status + e.timeout > 0 then
    io.stderr:write("some requests failed\n")
    os.exit(1)
  end
end
