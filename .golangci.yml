version: "2"
linters:
  default: standard
  enable: [copyloopvar, durationcheck, errorlint, gocritic, nilerr, nolintlint, revive, unconvert, usetesting, wastedassign]
  settings:
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: var-naming
        - name: unused-parameter
        - name: error-strings
        - name: receiver-naming
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
