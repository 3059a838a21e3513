CARGO ?= cargo
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET)/release/m2c
LEFT_OUT := $(TARGET)/left-out.txt

.PHONY: build install test bench sizes golden fmt

build:
	$(CARGO) build --locked --release

install:
	$(CARGO) install --locked --path .

# A test that needs a tool which is not installed skips that part, and says so in $(LEFT_OUT).
test:
	@mkdir -p "$(TARGET)" && rm -f "$(LEFT_OUT)"
	M2C_LEFT_OUT="$(LEFT_OUT)" $(CARGO) test --locked --no-fail-fast
	@if [ -s "$(LEFT_OUT)" ]; then \
		echo "Passed, but left out for want of a tool:"; sort -u "$(LEFT_OUT)" | sed 's/^/  /'; \
	else echo "Passed, with nothing left out."; fi

# Times examples/bench against OCaml, Chez Scheme and C.
bench: build
	examples/bench/run --m2c "$(RELEASE)" $(ARGS)

# Prints the flash and RAM that each firmware example takes on each board.
sizes: build
	M2C="$(RELEASE)" examples/firmware/sizes

# Renews the golden C and the snapshots. Read the diff before committing it.
golden:
	M2C_RENEW=1 INSTA_UPDATE=always $(CARGO) test --locked --test suite -- golden snapshots

fmt:
	$(CARGO) fmt
	$(CARGO) run --locked -- fmt src examples
