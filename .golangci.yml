version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      exclude-functions:
        # A console that can't be written to can't be told so either.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        # Closing what was only read, or is given up on, has nothing to report.
        - (io.Closer).Close
        - (io.ReadCloser).Close
        - (io/fs.File).Close
        - (*os.Root).Close
        - (mime/multipart.File).Close
        - (*database/sql.DB).Close
        - (*database/sql.Rows).Close
    staticcheck:
      # QF1008 would turn action.Route.String() into action.String(), which says less.
      checks: [all, -QF1008]
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
