version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - nolintlint
    - unconvert
    - unparam
    - wastedassign
formatters:
  enable:
    - gofmt
