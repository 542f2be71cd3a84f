package: petclient
output: out/petclient/client.go
generate:
  models: true
  client: true
output-options:
  # Without this a patch sends null for each nullable field that it leaves out.
  nullable-type: true
compatibility:
  disable-required-readonly-as-pointer: true
