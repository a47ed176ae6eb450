version: "2"

run:
  tests: true
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - usetesting
  settings:
    errcheck:
      # A failed print to a terminal, or close of something only read, has no remedy.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (io.Closer).Close
        - (io/fs.File).Close
        - (net.Conn).Close
        - (net.Listener).Close
        - github.com/satcodec/satcodec/internal/codectest.Decode
        - github.com/satcodec/satcodec/internal/codectest.Fault
        - github.com/satcodec/satcodec/internal/codectest.RoundTrip
        - github.com/satcodec/satcodec/internal/codectest.WantFault
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # With avo's packages dot-imported, a generator reads as the assembly that it writes.
      - linters: [revive]
        path: (^|/)internal/asmgen/
        text: dot-imports

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
