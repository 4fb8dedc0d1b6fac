# make run [ARGS='--amp sim:strong'], make test, make lint, make compat, make package

export PATH := $(PATH):/usr/local/go/bin

VERSION := $(shell sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
TOOLS := $(CURDIR)/.tools
LINT_VERSION := v2.15.0
FYNE_VERSION := v1.7.4
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := $(TOOLS)/apidiff-$(APIDIFF_VERSION)/apidiff
LINT := $(TOOLS)/lint-$(LINT_VERSION)/golangci-lint
FYNE := $(TOOLS)/fyne-$(FYNE_VERSION)/fyne
MINGW := x86_64-w64-mingw32-gcc

# The tests open real windows. They get a display of their own, away from yours.
ifeq ($(shell uname),Linux)
HIDDEN_DISPLAY := xvfb-run --auto-servernum --server-args='-screen 0 1366x768x24'
endif

.PHONY: build run test lint lint-tool compat package package-linux package-windows clean
.NOTPARALLEL:

build:
	@.ci/need build
	@test -e headstart || echo 'The first build takes about five minutes; later ones take seconds.' >&2
	go build -o headstart .

run: build
	./headstart $(ARGS)

test:
	@.ci/need build test
	$(HIDDEN_DISPLAY) go run ./internal/testreport ./...

lint-tool: $(LINT)

lint: $(LINT)
	@.ci/need build
	$(LINT) run ./...

compat: $(APIDIFF)
	@.ci/need build
	@.ci/compat $(APIDIFF)

package: package-linux
	@if .ci/need windows; then $(MAKE) --no-print-directory package-windows; \
	else echo 'No Windows package: it needs $(MINGW).' >&2; fi

# fyne package rewrites FyneApp.toml, so it works on a copy; it insists on seeing a Go file.
package-linux: build $(FYNE)
	@.ci/need package
	rm -rf dist/_linux && mkdir -p dist/_linux/assets
	cp headstart main.go FyneApp.toml dist/_linux && cp assets/icon.png dist/_linux/assets
	cd dist/_linux && strip headstart && $(FYNE) package --os linux --executable headstart
	mv dist/_linux/Headstart.tar.xz dist/headstart-$(VERSION)-linux-$$(go env GOARCH).tar.xz
	rm -r dist/_linux

# Not fyne package: on Windows its programs cannot print, which the command line must.
package-windows:
	@.ci/need package windows
	rm -rf dist/headstart dist/headstart-$(VERSION)-windows-amd64.zip && mkdir -p dist/headstart
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$(MINGW) go build -ldflags='-s -w' -o dist/headstart/headstart.exe .
	cp -R README.md LICENSE docs dist/headstart
	cd dist && zip -qr headstart-$(VERSION)-windows-amd64.zip headstart
	rm -r dist/headstart

$(LINT):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(APIDIFF):
	GOBIN=$(@D) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

$(FYNE):
	GOBIN=$(@D) go install fyne.io/tools/cmd/fyne@$(FYNE_VERSION)

clean:
	rm -rf headstart dist .tools
