version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - lll
    - misspell
    - nolintlint
    - revive
    - unconvert
  exclusions:
    rules:
      # Tests hold whole messages, and a struct tag cannot be broken.
      - linters: [lll]
        path: _test\.go$
      - linters: [lll]
        source: '`json:"'
  settings:
    lll:
      line-length: 120
    misspell:
      mode: restricted
    revive:
      rules:
        - name: exported
          # The fuzzers need targets named fuzz.FuzzXxx.
          arguments: [disableStutteringCheck]
        - name: package-comments
        - name: var-naming
        - name: receiver-naming
        - name: error-strings
        - name: unused-parameter

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
