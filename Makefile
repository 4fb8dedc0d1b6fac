# make run [ARGS='--amp sim:strong'], make install [PREFIX=~/.local], make uninstall,
# make test, make lint, make compat, make package, make test-windows

export PATH := $(PATH):/usr/local/go/bin

VERSION := $(shell sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
LINT_VERSION := v2.15.0
WINRES_VERSION := v0.3.3
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := .tools/apidiff-$(APIDIFF_VERSION)/apidiff
LINT := .tools/lint-$(LINT_VERSION)/golangci-lint
WINRES := .tools/winres-$(WINRES_VERSION)/go-winres
MINGW := x86_64-w64-mingw32-gcc
# cgo probes each OpenGL name with an undeclared one, for which gcc then spends minutes seeking a better
# spelling in windows.h. A declared name gives cgo the same answers in seconds.
FOR_WINDOWS := GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$(MINGW) CGO_CPPFLAGS=-D__cgo_undefined__2=__builtin_trap
MANUAL := README.md LICENSE docs
ZIP := headstart-$(VERSION)-windows-amd64.zip

# The tests open real windows. They get a display of their own, away from yours.
ifeq ($(shell uname),Linux)
HIDDEN_DISPLAY := xvfb-run --auto-servernum --server-args='-screen 0 1366x768x24'
endif

# Fyne's GLFW and Ebitengine's define the same Objective-C classes, and a name can be registered only once.
ifeq ($(shell uname),Darwin)
GLFW_CLASSES := GLFWHelper GLFWApplicationDelegate GLFWWindow GLFWWindowDelegate GLFWContentView
export CGO_CFLAGS := $(or $(CGO_CFLAGS),-O2 -g) $(foreach class,$(GLFW_CLASSES),-D$(class)=Fyne$(class))
endif

.PHONY: build run install uninstall test test-windows lint lint-tool compat stage package package-linux package-windows clean
.NOTPARALLEL:

build:
	@.ci/need build
	@test -e headstart || echo 'The first build takes about five minutes; later ones take seconds.' >&2
	go build -o headstart .

run: build
	./headstart $(ARGS)

install: stage
	@dist/headstart/install.sh

uninstall:
	@packaging/install.sh uninstall

test:
	@.ci/need build test
	$(HIDDEN_DISPLAY) go run ./internal/testreport ./...

test-windows: package-windows
	@.ci/need build test wine
	HEADSTART_WINDOWS_ZIP="$(CURDIR)/dist/$(ZIP)" go test ./app -run UnderWine -count 1 -timeout 20m -v

lint-tool: $(LINT)

lint: $(LINT)
	@.ci/need build
	$(LINT) run ./...

compat: $(APIDIFF)
	@.ci/need build
	@.ci/compat "$(CURDIR)/$(APIDIFF)"

# The folder that make install, the tarball and the .deb all install from.
stage: build
	rm -rf dist/headstart && mkdir -p dist/headstart
	go build -ldflags='-s -w' -o dist/headstart/headstart .
	cp -R $(MANUAL) assets/icon.png packaging/install.sh packaging/*.desktop dist/headstart

package: package-linux
	@if .ci/need windows; then $(MAKE) --no-print-directory package-windows; \
	else echo 'No Windows package: it needs $(MINGW).' >&2; fi

package-linux: stage
	@.ci/need package
	tar -C dist --owner=0 --group=0 -cJf dist/headstart-$(VERSION)-linux-$$(go env GOARCH).tar.xz headstart
	@if test -e /etc/debian_version; then .ci/need deb && packaging/deb.sh dist/headstart $(VERSION); \
	else echo 'No .deb: it must be built on Debian or Ubuntu, whose libraries it names.' >&2; fi
	rm -r dist/headstart

# Not fyne package: on Windows its programs cannot print, which the command line must.
package-windows: $(WINRES)
	@.ci/need package windows
	rm -rf dist/headstart dist/$(ZIP) && mkdir -p dist/headstart
	$(WINRES) simply --arch amd64 --manifest cli --icon assets/icon.png --product-name Headstart --file-description Headstart \
		--original-filename headstart.exe --product-version $(VERSION) --file-version $(VERSION)
	$(FOR_WINDOWS) go build -ldflags='-s -w' -o dist/headstart/headstart.exe .
	cp -R $(MANUAL) dist/headstart
	cd dist && zip -qr $(ZIP) headstart
	rm -r dist/headstart rsrc_windows_amd64.syso

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(APIDIFF):
	GOBIN="$(CURDIR)/$(@D)" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

$(WINRES):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/tc-hib/go-winres@$(WINRES_VERSION)

clean:
	rm -rf headstart dist .tools *.syso
