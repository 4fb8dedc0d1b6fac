version: "2"
run:
  tests: true
  allow-serial-runners: true
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - lll
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign
  settings:
    gocognit:
      min-complexity: 30
    gocritic:
      disable-all: true
      enabled-checks: [initClause] # one step a line: no "if x++; ..."
    lll:
      line-length: 150
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      rules:
        only-app-knows-fyne:
          files: ["$all", "!**/app/**"]
          deny:
            - pkg: fyne.io
        only-games-know-ebitengine:
          files: ["$all", "!**/games/**"]
          deny:
            - pkg: github.com/hajimehoshi/ebiten
        numerics-know-no-devices:
          files: ["${config-path}/model/**", "${config-path}/dsp/**", "!**/example_test.go"]
          deny:
            - pkg: headstart/drivers
            - pkg: headstart/experiment
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [headstart]
