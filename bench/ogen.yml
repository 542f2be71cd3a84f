parser:
  # This also governs references to other files, which is all it is used for.
  allow_remote: true
generator:
  features:
    # The defaults include OpenTelemetry, which no other contestant pays for.
    disable_all: true
    enable:
      - paths/server
      # Stipule checks its answers too.
      - server/response/validation
